discard """
output: "done"
"""
import std/[macros, sequtils, sugar, tables]
import unrolling

block typeOfValue:
  let count = 3
  var other: type(count)
  doAssert type(other) is int
  doAssert (ptr[int]) is ptr int

block namedAndDefaultArguments:
  type Triple[A; B = string; C = A] = object
    a: A
    b: B
    c: C
  doAssert Triple[int].C is int
  doAssert Triple[int, C = float]().b is string
  doAssert Triple[int, C = float]().c is float

block staticsFollowTheirType:
  type Grid[W, H: static int] = array[W, array[H, bool]]
  proc cells[W, H](grid: Grid[W, H]): int = W * H
  var grid: Grid[2, 5]
  doAssert cells(grid) == 10

block staticArithmetic:
  proc withoutLast[N: static int; T](items: array[N + 1, T]): array[N, T] =
    for index in 0 ..< N: result[index] = items[index]
  doAssert withoutLast([1, 2, 3]) == [1, 2]

block argumentOfClass:
  type Pair[L, R] = object
    left: L
    right: R
  proc swapped(pair: Pair): (Pair.R, pair.L) = (pair.right, pair.left)
  doAssert swapped(Pair[int, string](left: 1, right: "r")) == ("r", 1)

block whenInObject:
  type Box[T] = object
    when T is void: empty: bool
    else: content: T
  doAssert Box[int](content: 4).content == 4
  doAssert not Box[void]().empty

block distinctInstanceFromItsBase:
  type Registry[K, V] = distinct Table[K, V]
  let registry = Registry({1: "one"}.toTable)
  doAssert registry is Registry[int, string]

block macroInSignature:
  proc composed[T](step: T -> T): T -> T = (x: T) => step(step(x))
  doAssert composed((x: int) => x + 2)(1) == 5

block typeParameterAsArgument:
  proc sizeOfBoth[T: typedesc](a, b: T): int = sizeof(a) + sizeof(b)
  doAssert sizeOfBoth(int16, int16) == 4
  doAssert not compiles(sizeOfBoth(int16, int32))

proc describe[T](value: T): string =
  mixin label
  when compiles(label(value)): label(value) else: "unknown"
proc label(letter: char): string = "letter"

block mixinSeesOnlyTheTopLevel:
  proc label(number: int): string = "number"
  doAssert (describe('a'), describe(1)) == ("letter", "unknown")

block instanceUsedInsideItsTypeSection:
  type Index = object
    pages = {"start": 1}.toTable
  doAssert Index().pages["start"] == 1

block forwardDeclaredGeneric:
  proc isEven[T](n: T): bool
  proc isOdd[T](n: T): bool = n != 0 and isEven(n - 1)
  proc isEven[T](n: T): bool = n == 0 or isOdd(n - 1)
  doAssert isEven(10'u8) and isOdd(7)

block staticMacroParameters:
  macro repeated(text: static string; times: static int): string =
    result = newLit(text.repeat(times).foldl(a & b))
  macro branch(flag: static bool): int =
    when flag: newLit(1) else: newLit(2)
  doAssert repeated("ab", 2) == "abab"
  doAssert (branch(true), branch(false)) == (1, 2)

template slotsOf(_: typedesc[char]): int = 3
block mixinInAGenericType:
  doAssert Slots[char]().items.len == 3

block instanceAliasKeepsItsName:
  type
    Pair[T] = object
    Flags = Pair[bool]
  proc nameOfAny[T](value: T): string = $type(value)
  proc nameOf(flags: Flags): string = nameOfAny(flags)
  doAssert ($Flags, nameOf(Flags()), $Pair[bool]) == ("Flags", "Flags", "Pair[system.bool]")

block privateRoutineSurvivesAMacro:
  doAssert doubleThrough(4) == 8

block literalArgumentStaysAnInt:
  type Key[bits: static uint] = object
  template bytes(key: Key): int = key.bits div 8
  doAssert Key[128]().bytes == 16

block templateBesideProc:
  doAssert compiles((block:
    template twin(n: int8): int = 1
    proc twin(n: int8): int {.hint[XDeclaredButNotUsed]: off.} = 2))

{.push experimental: "inferGenericTypes".}
block inferenceFromTheResult:
  let numbers: seq[float] = newSeq(2)
  doAssert numbers == @[0.0, 0.0]
{.pop.}

echo "done"
