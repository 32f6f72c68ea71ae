import type { Host } from "../host.ts";
import type { CompilerOptions } from "../options.ts";
import { toByteString, type ByteString } from "../syntax/source.ts";

/** The symbols by which code asks whether the compiler has a feature of Nim 2.2. */
const featureSymbols = `nimts c nimV2 nimSeqsV2 gcDestructors nimAllowNonVarDestructor nimHasEffectsOf nimHasCursor
  nimHasRunnableExamples nimHasUserErrors nimHasDefault nimHasTypeof nimHasLentIterators nimHasSinkInference
  nimHasIterable nimHasCastPragmaBlocks nimHasDeclaredLocs nimHasHintAsError nimHasWarningAsError nimHasStyleChecks
  nimHasOutParams nimHasTopDownInference nimHasTemplateRedefinitionPragma nimHasCallsitePragma nimHasDup
  nimHasEnsureMove nimHasQuirky nimHasChecksums nimHasSendable nimHasNoReturnError nimHasSystemRaisesDefect
  nimHasWarnBareExcept nimHasWarnUnnamedBreak nimHasCstringCase nimHasAmbiguousEnumHint nimHasGenericDefine
  nimHasDefineAliases nimHasNolineTooLong nimHasExceptionsQuery nimHasInvariant nimHasStacktraceMsgs
  nimHasEnforceNoRaises nimHasUnifiedTuple nimHasSignatureHashInMacro nimHasSymOwnerInMacro nimHasUsed
  nimHasInstantiationOfInMacro nimHasWarningObservableStores nimHasGenericsOpenSym nimHasCustomLiterals
  nimNewTypedesc nimNoNilSeqs nimvarargstyped nimMacrosGetNodeId nimUseStrictDefs
  nimPreviewFloatRoundtrip nimHasEffectTraitsModule nimNoNil nimNoNilSeqs2
  nimHasNilChecks nimKnowsNimvm nimSymKind nimAshr nimVmEqIdent nimHasIsNamedTuple nimNewShiftOps nimAlignPragma
  nimUncheckedArrayTyp nimToOpenArrayCString nimHasDeclaredMagic nimHasGenericsOpenSym2 nimHasGenericsOpenSym3
  nimHasOpenSym nimDoesntTrackDefects nimErrorProcCanHaveBody nimFixedForwardGeneric nimMacrosSizealignof nimHasAlignOf
  nimNoZeroTerminator nimNoArrayToCstringConversion nimHasStrictFuncs nimHasStrictDefs nimHasStrictEffects nimHasViews
  nimHasOverloadableEnums nimHasCaseStmtMacros nimHasForLoopMacros nimHasDotOperators nimHasCallOperator nimHasHintAll
  nimHasWarnCastSizes nimHasWarnStdPrefix nimHasTrace nimHasTypeofVoid nimHasCastExtendedVm nimVmExportFixed`.split(
  /\s+/,
);

/** Names of defines are compared without regard to case or underscores, the first letter included. */
export const defineKey = (name: string): string => name.replaceAll("_", "").toLowerCase();

/** Every symbol for which `defined` is true at the start of a build, with its value. */
export function initialDefines(options: CompilerOptions, host: Host): Map<string, ByteString> {
  const { target } = options;
  const flags = [...featureSymbols, ...target.defines, options.memory === "orc" ? "gcOrc" : "gcArc"];
  if (options.threads) flags.push("threads");
  if (options.panics) flags.push("nimPanics");
  if (options.deepCopy) flags.push("nimDeepCopy");
  if (options.stackTrace === "native" && target.cpu === "amd64" && target.cc !== "vcc") flags.push("nimtsNativeTraces");
  if (host.platform === "windows") flags.push("nimtsWindowsHost");
  flags.push(
    ...{
      console: ["executable", "consoleapp"],
      gui: ["executable", "guiapp"],
      lib: ["library", "dll"],
      staticlib: ["library", "staticlib"],
    }[options.app],
  );
  const epoch = Number(host.environmentVariable("SOURCE_DATE_EPOCH"));
  const moment = new Date(epoch > 0 ? epoch * 1000 : host.now()).toISOString();
  const values: (readonly [string, string])[] = [
    ...flags.map((name) => [name, "true"] as const),
    ["nimtsHostOS", target.os],
    ["nimtsHostCPU", target.cpu],
    ["nimtsAppType", options.app],
    ["nimtsCompileDate", moment.slice(0, 10)],
    ["nimtsCompileTime", moment.slice(11, 19)],
    ...options.defines,
  ];
  return new Map(values.map(([name, value]) => [defineKey(name), toByteString(value)]));
}
