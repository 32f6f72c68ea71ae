/*
 * What Microsoft's static start-up libraries give a program, for clang-cl without the SDK: the entry points, the
 * thread-local storage directory, and the C functions that ucrtbase.dll leaves to headers. The C library itself is
 * ucrtbase.dll, a part of Windows 10 and later. NIMTS_DLL is defined for a DLL.
 */
typedef __SIZE_TYPE__ size_t;
typedef __builtin_va_list va_list;
typedef void (*Action)(void);
typedef int (*Initializer)(void);
typedef void(__stdcall *ThreadCallback)(void *, unsigned long, void *);

#define IMPORT __declspec(dllimport)
#define IN_SECTION(name) __attribute__((section(name), used))

#ifdef _M_IX86
#define SYMBOL(name) "_" #name
#define ARGUMENT_BYTES(count) "@" #count
#else
#define SYMBOL(name) #name
#define ARGUMENT_BYTES(count)
#endif

/* The linker takes `other` only where nothing else defines `name`. */
#define FALLBACK(name, other) __pragma(comment(linker, "/alternatename:" SYMBOL(name) "=" SYMBOL(other)))

int _fltused = 0x9875;

/* The linker sorts the parts of a section by the text after the $, so each pair brackets what other objects add. */
IN_SECTION(".CRT$XIA") static const Initializer firstInitializer[1] = {0};
IN_SECTION(".CRT$XIZ") static const Initializer lastInitializer[1] = {0};
IN_SECTION(".CRT$XCA") static const Action firstConstructor[1] = {0};
IN_SECTION(".CRT$XCZ") static const Action lastConstructor[1] = {0};
IN_SECTION(".CRT$XLA") static const ThreadCallback firstThreadCallback[1] = {0};
IN_SECTION(".CRT$XLZ") static const ThreadCallback lastThreadCallback[1] = {0};
IN_SECTION(".tls") char _tls_start = 0;
IN_SECTION(".tls$ZZZ") char _tls_end = 0;
unsigned long _tls_index;

/* IMAGE_TLS_DIRECTORY, which the linker finds by this name. Nothing refers to it, so /OPT:REF would drop it. */
#pragma comment(linker, "/INCLUDE:" SYMBOL(_tls_used))
const struct {
  const void *start, *end, *index, *callbacks;
  unsigned long zeroFill, characteristics;
} _tls_used = {&_tls_start, &_tls_end, &_tls_index, firstThreadCallback + 1, 0, 0};

#ifdef _M_IX86
/* The offset of the thread's storage array in its environment block. */
__asm__(".globl __tls_array\n__tls_array = 0x2c");
#endif

IMPORT void _initterm(const Action *, const Action *);
IMPORT int _initterm_e(const Initializer *, const Initializer *);

static int runConstructors(void) {
  if (_initterm_e(firstInitializer, lastInitializer) != 0) return 0;
  _initterm(firstConstructor, lastConstructor);
  return 1;
}

#ifdef NIMTS_DLL

/* A DLL's exit handlers run when it is unloaded, so it keeps a table of its own. */
static void *exitTable[3];
IMPORT int _initialize_onexit_table(void *);
IMPORT int _register_onexit_function(void *, Action);
IMPORT int _execute_onexit_table(void *);

int atexit(Action handler) { return _register_onexit_function(exitTable, handler); }

int __stdcall DllMain(void *module, unsigned long reason, void *reserved);
int __stdcall nimtsDefaultDllMain(void *module, unsigned long reason, void *reserved) { return 1; }
#pragma comment(linker, "/alternatename:" SYMBOL(DllMain) ARGUMENT_BYTES(12) "=" SYMBOL(nimtsDefaultDllMain) ARGUMENT_BYTES(12))

int __stdcall _DllMainCRTStartup(void *module, unsigned long reason, void *reserved) {
  enum { processDetach, processAttach };
  if (reason == processAttach && (_initialize_onexit_table(exitTable) != 0 || !runConstructors())) return 0;
  int result = DllMain(module, reason, reserved);
  if (reason == processDetach) _execute_onexit_table(exitTable);
  return result;
}

#else

IMPORT void _set_app_type(int);
IMPORT int _configure_narrow_argv(int);
IMPORT int _initialize_narrow_environment(void);
IMPORT char **_get_initial_narrow_environment(void);
IMPORT int *__p___argc(void);
IMPORT char ***__p___argv(void);
IMPORT int _crt_atexit(Action);
IMPORT int _seh_filter_exe(unsigned long, void *);
IMPORT __declspec(noreturn) void exit(int);
IMPORT __declspec(noreturn) void _exit(int);
int main(int, char **, char **);

int atexit(Action handler) { return _crt_atexit(handler); }

void mainCRTStartup(void) {
  enum { consoleApplication = 1, unexpandedArguments = 1 };
  _set_app_type(consoleApplication);
  _configure_narrow_argv(unexpandedArguments);
  _initialize_narrow_environment();
#ifndef _M_IX86
  /* This filter is what turns a hardware fault into a call of the handler that `signal` set. */
  __try {
#endif
    exit(runConstructors() ? main(*__p___argc(), *__p___argv(), _get_initial_narrow_environment()) : 255);
#ifndef _M_IX86
  } __except (_seh_filter_exe(_exception_code(), _exception_info())) {
    _exit((int)_exception_code());
  }
#endif
}

#endif

/* Headers define the printf and scanf families inline, so code that declares one itself needs these. */
IMPORT void *__acrt_iob_func(unsigned);
IMPORT int __stdio_common_vfprintf(unsigned long long, void *, const char *, void *, va_list);
IMPORT int __stdio_common_vsprintf(unsigned long long, char *, size_t, const char *, void *, va_list);
IMPORT int __stdio_common_vfscanf(unsigned long long, void *, const char *, void *, va_list);
IMPORT int __stdio_common_vsscanf(unsigned long long, const char *, size_t, const char *, void *, va_list);
enum { standardSnprintf = 2 };

#define WITH_LIST(name, parameters, call) \
  FALLBACK(name, nimts_##name) int nimts_##name parameters { return call; }
#define VARIADIC(name, parameters, call)                     \
  FALLBACK(name, nimts_##name) int nimts_##name parameters { \
    va_list rest;                                            \
    __builtin_va_start(rest, format);                        \
    int result = call;                                       \
    __builtin_va_end(rest);                                  \
    return result;                                           \
  }
#define TO_FILE(file) __stdio_common_vfprintf(0, file, format, 0, rest)
#define TO_TEXT(size) __stdio_common_vsprintf(standardSnprintf, text, size, format, 0, rest)

VARIADIC(printf, (const char *format, ...), TO_FILE(__acrt_iob_func(1)))
VARIADIC(fprintf, (void *file, const char *format, ...), TO_FILE(file))
VARIADIC(sprintf, (char *text, const char *format, ...), TO_TEXT((size_t)-1))
VARIADIC(snprintf, (char *text, size_t size, const char *format, ...), TO_TEXT(size))
VARIADIC(scanf, (const char *format, ...), __stdio_common_vfscanf(0, __acrt_iob_func(0), format, 0, rest))
VARIADIC(fscanf, (void *file, const char *format, ...), __stdio_common_vfscanf(0, file, format, 0, rest))
VARIADIC(sscanf, (const char *text, const char *format, ...), __stdio_common_vsscanf(0, text, (size_t)-1, format, 0, rest))
WITH_LIST(vprintf, (const char *format, va_list rest), TO_FILE(__acrt_iob_func(1)))
WITH_LIST(vfprintf, (void *file, const char *format, va_list rest), TO_FILE(file))
WITH_LIST(vsprintf, (char *text, const char *format, va_list rest), TO_TEXT((size_t)-1))
WITH_LIST(vsnprintf, (char *text, size_t size, const char *format, va_list rest), TO_TEXT(size))

/* Likewise the float forms of some mathematical functions. */
IMPORT double ldexp(double, int);
IMPORT double frexp(double, int *);
IMPORT double hypot(double, double);
FALLBACK(fabsf, nimts_fabsf) float nimts_fabsf(float x) { return __builtin_fabsf(x); }
FALLBACK(ldexpf, nimts_ldexpf) float nimts_ldexpf(float x, int exponent) { return (float)ldexp(x, exponent); }
FALLBACK(frexpf, nimts_frexpf) float nimts_frexpf(float x, int *exponent) { return (float)frexp(x, exponent); }
FALLBACK(hypotf, nimts_hypotf) float nimts_hypotf(float x, float y) { return (float)hypot(x, y); }
