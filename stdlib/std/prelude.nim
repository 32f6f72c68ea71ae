## `include std/prelude` imports the modules that most small programs use.

{.push warning[UnusedImport]: off.}
import std/[hashes, os, parseopt, parseutils, sequtils, sets, strformat, strutils, tables, times]
{.pop.}
