import { fail } from "../../diagnostics/diagnostic.ts";
import { Switch } from "../../options.ts";
import { NodeKind } from "../../syntax/node-kind.ts";
import { printNode } from "../../syntax/printer.ts";
import type { Context, Settings } from "../context.ts";
import { defineKey } from "../defines.ts";
import { checkConstant, constantText } from "../expressions/constants.ts";
import { boolType } from "../model/builtin-types.ts";
import { nameIn, requireName } from "../scopes/names.ts";
import { idleOptions, type Pragma } from "./words.ts";

const switches: Record<string, Switch> = {
  checks: Switch.Checks,
  boundchecks: Switch.BoundChecks,
  overflowchecks: Switch.OverflowChecks,
  rangechecks: Switch.RangeChecks,
  fieldchecks: Switch.FieldChecks,
  objchecks: Switch.ObjectChecks,
  nanchecks: Switch.NanChecks,
  infchecks: Switch.InfChecks,
  floatchecks: Switch.NanChecks | Switch.InfChecks,
  assertions: Switch.Assertions,
  stacktrace: Switch.StackTrace,
  linetrace: Switch.LineTrace,
  ignoreinline: Switch.IgnoreInline,
  warnings: Switch.Warnings,
  hints: Switch.Hints,
  patterns: Switch.Patterns,
  sinkinference: Switch.SinkInference,
};

export const switchNamed = (word: string): Switch => (Object.hasOwn(switches, word) ? switches[word] : Switch.None);

const features = new Set(
  `dotoperators calloperator parallel destructor notnil dynamicbindsym forloopmacros casestmtmacros codereordering
  compiletimeffi vmopsdanger strictfuncs views strictnotnil overloadableenums stricteffects unicodeoperators
  flexibleoptionalparams strictdefs strictcaseobjects infergenerictypes opensym genericsopensym vtables implicitderef`.split(
    /\s+/,
  ),
);

function isOn(context: Context, { operands, node }: Pragma): boolean {
  if (operands.length !== 1) fail(node.position, "'on' or 'off' expected");
  const word = nameIn(operands[0])?.key;
  if (word === "on" || word === "off") return word === "on";
  return checkConstant(context, operands[0], boolType).integer !== 0n;
}

/** What an option pragma does to the settings, or nothing where the pragma is not an option. */
export function readOption(context: Context, pragma: Pragma): ((settings: Settings) => Settings) | undefined {
  const { word, head, operands, node } = pragma;
  const bits = switchNamed(word);
  if (bits !== Switch.None) {
    const turnsOn = isOn(context, pragma);
    return (settings) => ({ ...settings, switches: turnsOn ? settings.switches | bits : settings.switches & ~bits });
  }
  if (word === "experimental") {
    const feature = operands.length > 0 ? defineKey(constantText(context, operands[0])) : undefined;
    if (feature !== undefined && !features.has(feature))
      fail(node.position, `unknown experimental feature: ${printNode(operands[0])}`);
    return (settings) => ({
      ...settings,
      features: new Set([
        ...settings.features,
        ...(feature ? [feature] : ["dotoperators", "calloperator", "parallel", "destructor"]),
      ]),
    });
  }
  const family =
    head.kind === NodeKind.BracketExpr && head.children.length === 2
      ? nameIn(head.children[0])?.key.toLowerCase()
      : undefined;
  if (family && /^(warning|hint)(aserror)?$/.test(family)) {
    const name = defineKey(requireName(head.last).text);
    const state = family.endsWith("aserror")
      ? isOn(context, pragma)
        ? "error"
        : "on"
      : isOn(context, pragma)
        ? "on"
        : "off";
    return (settings) => ({
      ...settings,
      messages: new Map(settings.messages).set(
        name,
        state === "on" && !family.endsWith("aserror") && settings.messages.get(name) === "error" ? "error" : state,
      ),
    });
  }
  return idleOptions.includes(word) && word !== "callconv" ? (settings): Settings => settings : undefined;
}
