discard """
  output: "ok"
"""
import std/[math, os, strutils]

const source = staticRead("..\\eval\\thost.nim")
doAssert source.startsWith("discard")
doAssert staticExec("echo built") == "built" and gorgeEx("exit 3").exitCode == 3

static:
  putEnv("NIMTS_EVAL_PROBE", "it's set")
  doAssert getEnv("NIMTS_EVAL_PROBE") == "it's set"
  delEnv("NIMTS_EVAL_PROBE")
  doAssert not existsEnv("NIMTS_EVAL_PROBE") and fileExists(currentSourcePath())
  doAssertRaises(IOError): discard readFile(currentSourcePath() & ".missing")

const samples = [0.0, 0.5, 2.5, 1.005, 1e-7, 123456.789, 1e22, -9.9999]

proc texts(): seq[string] =
  for sample in samples:
    result.add [$sample, $float32(sample), sample.formatFloat(ffDecimal, 2), sample.formatFloat(ffScientific, 3)]

const builtTexts = texts()
doAssert builtTexts == texts()

proc functions(): seq[float] =
  for x in [0.3, 1.7, 4.5]:
    result.add [sqrt(x), ln(x), sin(x), erf(x), erfc(x), gamma(x), lgamma(x), round(-x), pow(x, 2.5)]

const builtValues = functions()
for index, value in functions():
  doAssert abs(builtValues[index] - value) <= abs(value) * 1e-13, $index

echo "ok"
