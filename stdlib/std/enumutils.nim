## Names, positions and parsing of enum values, for enums with holes too.

import std/macros
from std/typetraits import HoleyEnum

proc fieldsOf(typ: NimNode): seq[NimNode] =
  ## The field symbols of the enum that the `typedesc` stands for, or is a range of.
  var declaration = getTypeImpl(getTypeInst(typ)[1])
  if declaration.kind == nnkBracketExpr: declaration = getTypeImpl(declaration[1][1])
  result = @[]
  for field in declaration:
    if field.kind == nnkSym: result.add field

proc textOf(field: NimNode): string =
  let definition = getImpl(field)
  if definition.kind in {nnkStrLit .. nnkTripleStrLit}: definition.strVal else: field.strVal

macro ordinalsOf(typ: typedesc): untyped =
  result = newNimNode(nnkBracket)
  for field in fieldsOf(typ): result.add newLit(int64(field.intVal))

macro namesOf(typ: typedesc): untyped =
  result = newNimNode(nnkBracket)
  for field in fieldsOf(typ): result.add newLit(field.strVal)

proc failUnknown(text: string) {.noinline, noreturn.} =
  raise newException(ValueError, "Invalid enum value: " & text)

macro genEnumCaseStmt*(typ: typedesc, argSym: typed, default: typed, userMin, userMax: static[int],
                       normalizer: static[proc(s: string): string]): untyped =
  ## A `case` expression that turns the string `argSym` into the value of `typ`,
  ## from `userMin` to `userMax`, whose text is the same under `normalizer`. For
  ## other strings it gives `default`, or raises `ValueError` if that is `nil`.
  result = newTree(nnkCaseStmt, quote do: `normalizer`(`argSym`))
  var spellings: seq[string] = @[]
  for field in fieldsOf(typ):
    if field.intVal < userMin or field.intVal > userMax: continue
    let spelling = normalizer(textOf(field))
    if spelling in spellings:
      error("Ambiguous enums cannot be parsed, field " & field.strVal & " appears multiple times!", typ)
    spellings.add spelling
    result.add newTree(nnkOfBranch, newLit(spelling), newCall(typ, newLit(field.intVal)))
  result.add newTree(nnkElse, if default.kind == nnkNilLit: newCall(bindSym"failUnknown", argSym) else: default)

iterator items*[T: HoleyEnum](E: typedesc[T]): T =
  ## Each value of an enum with holes.
  const ordinals = ordinalsOf(T)
  for ordinal in ordinals: yield cast[T](ordinal)

func rankOf[T](value: T): int =
  const ordinals = ordinalsOf(T)
  result = find(ordinals, int64(ord(value)))
  if result < 0: raise newException(IndexDefect, $ord(value) & " is no value of the enum")

template symbolRank*[T: enum](a: T): int =
  ## The position of `a` in its enum's declaration, from 0.
  when T is Ordinal: ord(a) - ord(low(T))
  else: rankOf(a)

func symbolName*[T: enum](a: T): string =
  ## The identifier of `a`, whatever `$` prints for it.
  const names = namesOf(T)
  names[rankOf(a)]
