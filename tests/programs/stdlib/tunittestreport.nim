discard """
exitcode: 1
output: '''
[Suite] ledger
closing
  [OK] starts from the setup
    about to compare
    Check failed: balance + 1 == limit
    balance + 1 was 11
    limit was 3
closing
  [FAILED] shows the compared values
    Expect Failed, no exception was thrown.
closing
  [FAILED] expects an exception
closing
    Unhandled exception: torn [IOError]
  [FAILED] survives an exception
closing
  [SKIPPED] can be skipped
[OK] stands outside a suite
'''
"""
import std/[strutils, unittest]

# Prints what the console does, less the paths and stack traces.
type Portable = ref object of OutputFormatter
  console: ConsoleOutputFormatter

method suiteStarted(formatter: Portable; suiteName: string) = formatter.console.suiteStarted(suiteName)
method suiteEnded(formatter: Portable) = formatter.console.suiteEnded()
method testEnded(formatter: Portable; testResult: TestResult) = formatter.console.testEnded(testResult)
method failureOccurred(formatter: Portable; checkpoints: seq[string]; stackTrace: string) =
  for message in checkpoints: formatter.console.failureOccurred(@[message.split("): ", 1)[^1]], "")

addOutputFormatter Portable(console: newConsoleOutputFormatter(colorOutput = false))

suite "ledger":
  setup:
    var balance {.used.} = 10
  teardown:
    echo "closing"

  test "starts from the setup":
    balance += 5
    check balance == 15
    expect ValueError: discard parseInt("x")

  test "shows the compared values":
    let limit = 3
    checkpoint "about to compare"
    check:
      balance == 10
      balance + 1 == limit

  test "expects an exception":
    expect ValueError: discard parseInt("1")

  test "survives an exception":
    raise newException(IOError, "torn")

  test "can be skipped":
    skip()

test "stands outside a suite":
  require 2 in [1, 2]
