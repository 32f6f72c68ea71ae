## What every module sees without an import: the basic types and their operations, exceptions, files, threads, and the
## runtime that generated code calls.
##
## This module is checked on every build, so it does nothing costly at its top level. A routine's body is checked only
## if a program uses it, and sees only what is declared above it, which fixes the order of the files below.

{.push stackTrace: off, lineTrace: off.}

include system/[basics, environment, ctypes, integers, comparisons, wrapping, floats, exceptions]
include system/[lifetimes, sets, containers, counting, slices]

# compiler/lower/runtime.ts lists what generated code expects of the runtime.
{.push checks: off.}
include system/runtime/[platform, streams, exit, atomics, heap, buffers, references, deepcopies]
include system/[digits, naturals, formatfloat]
include system/runtime/[traces, profiling, raising, checks, signals]
{.pop.}

include system/[assertions, iterators, sequences, indexing, equality, dollars, repr, collector]
include system/[widestrs, cfiles, syncio, exitprocs, legacy]
include system/runtime/[libraries, syslocks]

when compileOption("threads"):
  include system/[threads, channels]

# The language version as text. The usual case is spelled out, which spares every build a compile-time call.
const NimVersion*: string =
  when NimMajor == 2 and NimMinor == 2 and NimPatch == 0: "2.2.0"
  else: $NimMajor & "." & $NimMinor & "." & $NimPatch

{.pop.}

when defined(nimscript):
  include std/private/nimscript
