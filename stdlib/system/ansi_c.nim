## Bindings of the C library under the names that Nim's own `system/ansi_c` has, which packages import.

type
  CFilePtr* = File ## C's `FILE*`.
  CSighandlerT* = proc (a: cint) {.noconv.} ## A signal handler.
  C_JmpBuf* {.importc: "jmp_buf", header: "<setjmp.h>", bycopy.} = object ## Where `c_longjmp` returns to.

const
  SIGINT* = cint(2)
  SIGILL* = cint(4)
  SIGABRT* = cint(when defined(windows): 22 else: 6)
  SIGFPE* = cint(8)
  SIGSEGV* = cint(11)
  SIGTERM* = cint(15)
  SIG_DFL* = CSighandlerT(nil)

when defined(posix):
  const SIGPIPE* = cint(13)

var
  cstdin* {.importc: "stdin", header: "<stdio.h>".}: CFilePtr
  cstdout* {.importc: "stdout", header: "<stdio.h>".}: CFilePtr
  cstderr* {.importc: "stderr", header: "<stdio.h>".}: CFilePtr

{.push header: "<string.h>".}
proc c_memchr*(s: pointer, c: cint, n: csize_t): pointer {.importc: "memchr".} ## C's `memchr`.
proc c_memcmp*(a, b: pointer, size: csize_t): cint {.importc: "memcmp", noSideEffect.} ## C's `memcmp`.
proc c_memcpy*(a, b: pointer, size: csize_t): pointer {.importc: "memcpy", discardable.} ## C's `memcpy`.
proc c_memmove*(a, b: pointer, size: csize_t): pointer {.importc: "memmove", discardable.} ## C's `memmove`.
proc c_memset*(p: pointer, value: cint, size: csize_t): pointer {.importc: "memset", discardable.} ## C's `memset`.
proc c_strcmp*(a, b: cstring): cint {.importc: "strcmp", noSideEffect.} ## C's `strcmp`.
proc c_strlen*(a: cstring): csize_t {.importc: "strlen", noSideEffect.} ## C's `strlen`.
{.pop.}

{.push header: "<stdlib.h>".}
proc c_malloc*(size: csize_t): pointer {.importc: "malloc".} ## C's `malloc`.
proc c_calloc*(nmemb, size: csize_t): pointer {.importc: "calloc".} ## C's `calloc`.
proc c_realloc*(p: pointer, newsize: csize_t): pointer {.importc: "realloc".} ## C's `realloc`.
proc c_free*(p: pointer) {.importc: "free".} ## C's `free`.
proc c_abort*() {.importc: "abort", noSideEffect, noreturn.} ## C's `abort`.
{.pop.}

{.push header: "<stdio.h>".}
proc c_printf*(frmt: cstring): cint {.importc: "printf", varargs, discardable.} ## C's `printf`.
proc c_fprintf*(f: CFilePtr, frmt: cstring): cint {.importc: "fprintf", varargs, discardable.} ## C's `fprintf`.
proc c_sprintf*(buf, frmt: cstring): cint {.importc: "sprintf", varargs, noSideEffect.} ## C's `sprintf`.
proc c_snprintf*(buf: cstring, n: csize_t, frmt: cstring): cint {.importc: "snprintf", varargs, noSideEffect.}
  ## C's `snprintf`.
proc c_fputs*(c: cstring, f: CFilePtr): cint {.importc: "fputs", discardable.} ## C's `fputs`.
proc c_fputc*(c: char, f: CFilePtr): cint {.importc: "fputc", discardable.} ## C's `fputc`.
proc c_fwrite*(buf: pointer, size, n: csize_t, f: CFilePtr): csize_t {.importc: "fwrite".} ## C's `fwrite`.
proc c_fflush*(f: CFilePtr): cint {.importc: "fflush".} ## C's `fflush`.
{.pop.}

{.push header: "<signal.h>".}
proc c_signal*(sign: cint, handler: CSighandlerT): CSighandlerT {.importc: "signal", discardable.} ## C's `signal`.
proc c_raise*(sign: cint): cint {.importc: "raise".} ## C's `raise`.
{.pop.}

{.push header: "<setjmp.h>".}
proc c_setjmp*(jmpb: C_JmpBuf): cint {.importc: "setjmp".} ## C's `setjmp`.
proc c_longjmp*(jmpb: C_JmpBuf, retval: cint) {.importc: "longjmp".} ## C's `longjmp`.
{.pop.}

proc rawWriteString*(f: CFilePtr, s: cstring, length: int) =
  ## Writes `length` bytes and flushes them, without raising.
  discard c_fwrite(s, 1, csize_t(length), f)
  discard c_fflush(f)

proc rawWrite*(f: CFilePtr, s: cstring) =
  ## Writes the text and flushes it, without raising.
  rawWriteString(f, s, s.len)
