discard """
output: "done"
"""
import std/tables

type
  Bag[T] = concept bag
    bag.len is int
    for item in bag:
      type(item) is T
  Indexed[T] = concept row
    row[int] is T
  Growable = concept var target
    add(target, char)
  Square[Side: static int] = concept type Shape
    Shape.rows == Side
    Shape.columns == Side
  Comparable = concept
    proc `<`(a, b: Self): bool
  Lookup[K, V] = concept
    proc `[]`(source: Self; key: K): V
  Matrix[rows, columns: static int] = object

proc sum[T](bag: Bag[T]): T =
  for item in bag: result += item
proc first[T](row: Indexed[T]): T = row[0]
proc side[N](shape: Square[N]): int = N
proc smaller(a, b: Comparable): Comparable = (if a < b: a else: b)
proc valueType[K, V](source: Lookup[K, V]): string = $V

doAssert sum([1.5, 2.5]) == 4.0
doAssert first(@["a"]) == "a"
doAssert seq[int] is Bag[int] and seq[int] isnot Bag[string]
doAssert string is Growable and int isnot Growable
doAssert side(Matrix[3, 3]()) == 3
doAssert Matrix[2, 3] isnot Square
doAssert smaller("b", "a") == "a"
doAssert valueType({"a": true}.toTable) == "bool"
echo "done"
