export type OperatingSystem = "windows" | "linux";

/** Processor names as Nim's `hostCPU` gives them. */
export type Cpu = "amd64" | "i386" | "arm64";

/** C compiler names as Nim's `--cc` takes them. */
export type CCompilerKind = "gcc" | "clang" | "clang_cl" | "vcc";

/** The syntax of the C compiler's and the linker's command lines. */
export type DialectName = "gnu" | "msvc";

export type CRuntime = "glibc" | "msvcrt" | "ucrt";

/**
 * How the tools are found and put together: `gnu` is a driver that knows its own headers and libraries, `clang-cl`
 * is given them on its command line, and `visual-studio` takes them from the environment that vcvarsall sets.
 */
export type ToolchainKind = "gnu" | "clang-cl" | "visual-studio";

export type CCallingConvention = "cdecl" | "stdcall" | "fastcall" | "thiscall" | "safecall" | "syscall";

/** Every spelling in which C compilers differ. An empty string means that nothing need be, or can be, written. */
export interface CSpellings {
  /** Follows `static` in a function's specifiers, as do the next three. */
  readonly inline: string;
  /** Includes the `inline` keyword where the compiler needs it. */
  readonly forceInline: string;
  readonly noInline: string;
  readonly noReturn: string;
  /** Marks a function that is seldom called. */
  readonly cold: string;
  /** Follows `static` or `extern` in a variable's specifiers. */
  readonly threadLocal: string;
  /** False where the compiler emulates `threadLocal` with a call on every access, as MinGW's gcc does. */
  readonly nativeThreadLocal: boolean;
  /** Whether `__builtin_add_overflow` and its kin exist. */
  readonly overflowBuiltins: boolean;
  /** Whether `__builtin_expect`, `__builtin_clzll`, `__atomic_load_n` and their kin exist. */
  readonly gnuBuiltins: boolean;
  /** An expression that tells the optimiser that control never gets there. */
  readonly unreachable: string;
  readonly restrict: string;
  /** Precedes the declaration of a symbol that a library exports. */
  readonly export: string;
  /** Precedes the declaration of a symbol that comes from a library. */
  readonly import: string;
  /** Whole lines to put before and after the definition of a packed struct. */
  readonly packBegin: string;
  readonly packEnd: string;
  /** Precedes a field's or a variable's declaration; `$1` stands for the alignment in bytes. */
  readonly align: string;
  /** Stands between the result type and the function's name, or before the `*` of a pointer to it. */
  readonly callingConventions: Readonly<Record<CCallingConvention, string>>;
  /** The most bytes in one string literal. Longer data must be written as an array of numbers. */
  readonly maxStringLiteral: number;
}

/** Names of programs, tried in order. */
export interface ProfileTools {
  readonly compiler: readonly string[];
  /** Empty where the compiler drives the linker. */
  readonly linker: readonly string[];
  readonly archiver: readonly string[];
}

/** All that nimts knows about one target. Code reads these fields, and never branches on `name`. */
export interface Profile {
  readonly name: string;
  readonly description: string;
  readonly os: OperatingSystem;
  readonly cpu: Cpu;
  readonly endian: "little" | "big";
  /** The target as LLVM and GNU tools name it. */
  readonly triple: string;

  /** Sizes and alignments in bytes. `short`, `int` and `long long` have 2, 4 and 8 on every target. */
  readonly pointerSize: 4 | 8;
  readonly longSize: 4 | 8;
  readonly wcharSize: 2 | 4;
  readonly longDoubleSize: number;
  readonly longDoubleAlignment: number;
  /** Alignment of a 64-bit integer inside a struct. */
  readonly int64Alignment: 4 | 8;
  /** Alignment of a `double` inside a struct. */
  readonly doubleAlignment: 4 | 8;
  /** The alignment that `malloc` guarantees. */
  readonly mallocAlignment: number;
  readonly charIsSigned: boolean;

  readonly cc: CCompilerKind;
  readonly runtime: CRuntime;
  readonly dialect: DialectName;
  readonly toolchain: ToolchainKind;
  readonly tools: ProfileTools;
  /** Managed sysroots that can supply the tools, best first. */
  readonly sysroots: readonly string[];
  /** Flags for every compilation and for every link, in the profile's dialect. */
  readonly compileFlags: readonly string[];
  readonly linkFlags: readonly string[];

  /** Symbols for which Nim's `defined` is true on this target: its system, processor, word size and C compiler. */
  readonly defines: readonly string[];
  readonly c: CSpellings;
}
