## Everyday operations on strings: searching, splitting, padding, numbers and
## `%` substitution. Strings are taken as bytes, and case is ASCII's; see
## `std/unicode` for UTF-8.

import std/parseutils
import private/[decimals, textspans]
from std/enumutils import genEnumCaseStmt
from private/runes import toLower, toUpper

export toLower, toUpper

const
  Whitespace* = {' ', '\t'..'\r'} ## Space, tab, line feed, vertical tab, form feed and carriage return.
  UppercaseLetters* = {'A'..'Z'} ## The capital ASCII letters.
  LowercaseLetters* = {'a'..'z'} ## The small ASCII letters.
  Letters* = {'A'..'Z', 'a'..'z'} ## All ASCII letters.
  Digits* = {'0'..'9'} ## The decimal digits.
  HexDigits* = {'0'..'9', 'A'..'F', 'a'..'f'} ## The hexadecimal digits, in both cases.
  PunctuationChars* = {'!'..'/', ':'..'@', '['..'`', '{'..'~'} ## Visible ASCII other than letters and digits.
  IdentStartChars* = {'A'..'Z', 'a'..'z', '_'} ## What an identifier may start with.
  IdentChars* = {'A'..'Z', 'a'..'z', '0'..'9', '_'} ## What an identifier may go on with.
  Newlines* = {'\n', '\r'} ## The characters that end a line.
  PrintableChars* = {' '..'~', '\t'..'\r'} ## Visible ASCII and white space.
  AllChars* = {'\x00'..'\xFF'} ## Every byte; subtract a set from it to invert that set.

include private/strutils/characters
include private/strutils/searching
include private/strutils/splitting
include private/strutils/editing
include private/strutils/numbers
include private/strutils/substitution
