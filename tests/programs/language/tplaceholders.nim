discard """
output: "ok"
"""
# What the names and types in a concept's body stand for.

type
  Jar = object
    coins: int
  Sealed = object

proc drop(jar: var Jar; coins: int) = jar.coins += coins
proc drop(jar: Sealed; coins: int) = discard
proc stamp(jar: static Jar) = discard

block: # any name can be changed, and one with `var` must be
  type
    Fillable = concept c
      drop(c, 1)
    Changing = concept var c
      drop(c, 1)
  doAssert Jar is Fillable and Sealed is Fillable
  doAssert Jar is Changing and Sealed isnot Changing

block: # a `static` name asks for a routine that takes a constant
  type Stamped = concept c, static s
    stamp s
  doAssert Jar is Stamped and Sealed isnot Stamped

proc gap(jar: Jar; a, b: Jar): int = 0
proc gap(jar: Sealed; a, b: string): int = 0
block: # a concept stands for a value of any type that meets it
  type
    Counted = concept c
      c.coins is int
    Ruler = concept r
      gap(r, Counted, Counted) is int
    Tape = concept r
      var mark: Counted
      gap(r, mark, mark) is int
  doAssert Jar is Ruler and Jar is Tape
  doAssert Sealed isnot Ruler and Sealed isnot Tape

proc load(jar: Jar; rolls: array[5, int]) = discard
block: # a bound of an argument's type is inferred from the routine
  type Loaded[Last: static int] = concept c
    c.load(array[0 .. Last, type c.coins])
  proc last[N](jar: Loaded[N]): int = N
  doAssert last(Jar()) == 4

echo "ok"
