discard """
  output: "ok"
"""

block: # closures
  proc counter(start: int): proc (): int =
    var count = start
    result = proc (): int =
      inc count
      count
  proc keeper(text: string): proc (): string = (proc (): string = text)
  proc parity(number: int): string =
    var steps = 0
    proc isOdd(number: int): bool
    proc isEven(number: int): bool = (inc steps; number == 0 or isOdd(number - 1))
    proc isOdd(number: int): bool = (inc steps; number != 0 and isEven(number - 1))
    $isEven(number) & $steps
  static:
    let (first, second) = (counter(0), counter(10))
    doAssert [first(), first(), second()] == [1, 2, 11]
    var text = "kept"
    let kept = keeper(text)
    text.add "!"
    doAssert kept() == "kept" and parity(3) == "false4"

block: # inline iterators
  iterator guarded(log: var string): (int, string) =
    try:
      yield (1, "a")
      yield (2, "b")
      yield (3, "c")
    finally:
      log.add "."
  proc walk(): string =
    block search:
      for number, letter in guarded(result):
        for (other, _) in guarded(result):
          if other == 1: continue
          if number == 2: break search
          result.add letter & $other
  static: doAssert walk() == "a2a3..."

block: # closure iterators
  iterator upTo(last: int): int {.closure.} =
    var number = 1
    while number <= last:
      yield number
      inc number
  proc drain(): seq[int] =
    let (first, second) = (upTo, upTo)
    result = @[first(2), first(2), second(9)]
    discard first(2)
    doAssert first.finished and not second.finished
    for number in second(3): result.add number
  static: doAssert drain() == @[1, 2, 1, 2, 3]

block: # exceptions and defer
  type Refusal = object of ValueError
    code: int
  proc attempt(log: var string): int =
    defer: result += 100
    try:
      try:
        raise (ref Refusal)(msg: "no", code: 7)
      except IOError:
        log.add "wrong "
      except Refusal as refusal:
        log.add $refusal.name & " "
        raise
      finally:
        log.add "finally "
    except ValueError:
      log.add getCurrentExceptionMsg()
      return (ref Refusal)(getCurrentException()).code
  static:
    var log = ""
    doAssert attempt(log) == 107 and log == "Refusal finally no" and getCurrentException().isNil

block: # a template's defer belongs to the list that it is used in
  template closing(log: string) =
    log.add "open "
    defer: log.add "close"
  proc use(): string =
    closing result
    result.add "use "
  static: doAssert use() == "open use close"

type
  Animal = ref object of RootObj
  Dog = ref object of Animal
  Puppy = ref object of Dog

method sound(animal: Animal): string {.base.} = "..."
method sound(dog: Dog): string = "woof" & procCall Animal(dog).sound

static:
  let pet: Animal = Puppy()
  doAssert pet.sound == "woof..." and Animal().sound == "..."
  doAssert pet of Dog and not (Animal() of Dog)

block: # failed checks are errors that `compiles` sees
  type Choice = object
    case isOn: bool
    of true: level: int
    of false: discard
  proc add(left, right: int8): int8 = left + right
  proc item(index: int): int = @[1, 2][index]
  proc narrow(value: int): Natural = value
  proc level(isOn: bool): int = Choice(isOn: isOn).level
  proc asDog(animal: Animal): bool = Dog(animal) != nil
  template evaluates(call: untyped): bool = compiles((const value = call; value))
  doAssert evaluates(add(100, 27)) and not evaluates(add(100, 28))
  doAssert evaluates(item(1)) and not evaluates(item(2))
  doAssert evaluates(narrow(0)) and not evaluates(narrow(-1))
  doAssert evaluates(level(true)) and not evaluates(level(false))
  doAssert evaluates(asDog(Puppy())) and not evaluates(asDog(Animal()))

echo "ok"
