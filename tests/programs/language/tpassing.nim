discard """
output: "ok"
"""

block: # every item of a varargs goes through its conversion, once
  proc marked(text: string): string = "<" & text & ">"
  proc marked(number: int): string = "#"
  proc joined(items: varargs[string, marked]): string =
    for item in items: result.add item
  template relayed(items: varargs[string, marked]): string = joined(items)
  doAssert joined("a", 1) == "<a>#"
  doAssert relayed("a", 1) == "<a>#"
  doAssert joined(["a", "b"]) == "ab"

block: # a typedesc of a base type means the heir that was passed
  type
    Animal = ref object of RootObj
    Cat = ref object of Animal
  proc born(T: type Animal): T = T()
  proc sound(T: type Animal): string = "?"
  proc sound(T: type Cat): string = "purr"
  doAssert born(Cat) is Cat and not (born(Animal) of Cat)
  doAssert sound(Cat) == "purr" and sound(Animal) == "?"

block: # the text of a type
  type
    Size = object
      width: int
    Sheet[size: static Size] = object
  proc quiet(a: int) = discard
  proc loud(a: int) {.raises: [].} = echo a
  doAssert $typeof(quiet) == "proc (a: int){.noSideEffect, gcsafe.}"
  doAssert $typeof(loud) == "proc (a: int){.raises: [], gcsafe.}"
  doAssert $Sheet[Size(width: 3)] == "Sheet[(width: 3)]"

echo "ok"
