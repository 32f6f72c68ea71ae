## Unit tests: `suite`, `test`, `check`, `require` and `expect`. The program's
## exit code is 1 if any check fails.
##
## ```nim
## suite "stack":
##   setup:
##     var stack = @[1]
##   test "pop takes the top":
##     check stack.pop() == 1
## ```
##
## Command-line arguments choose the tests to run: `name`, `suite::` or
## `suite::name`, where each part may have one `*`.

import std/[cmdline, envvars, exitprocs, macros]
import private/[testreports, textspans]

export testreports

const nimUnittestAbortOnError {.booldefine.} = false

type Run = object
  started, ignoreArguments: bool
  formatters: seq[OutputFormatter]
  filters, checkpoints: seq[string]
  open: seq[TestResult] ## The tests in progress, the innermost last.

var
  abortOnError* {.threadvar.}: bool ## Whether the first failure ends the program.
  run {.threadvar.}: Run

abortOnError = nimUnittestAbortOnError or existsEnv("NIMTEST_ABORT_ON_ERROR")

proc addOutputFormatter*(formatter: OutputFormatter) =
  ## Sends the events to `formatter`. With none added, they go to the console.
  run.formatters.add formatter

proc delOutputFormatter*(formatter: OutputFormatter) =
  ## Stops sending events to `formatter`.
  let index = run.formatters.find(formatter)
  if index >= 0: run.formatters.delete index

proc resetOutputFormatters*() =
  ## Removes all formatters.
  run.formatters = @[]

proc disableParamFiltering*() =
  ## Runs all tests, whatever the command line says.
  run.ignoreArguments = true

proc prepare() =
  if run.formatters.len == 0: run.formatters.add defaultConsoleFormatter()
  if not run.started: run.filters = commandLineParams()
  run.started = true

func matchesGlob(name, pattern: string): bool =
  let star = indexOf(pattern, '*', 0, pattern.len)
  if star < 0: return pattern.len == 0 or name == pattern
  let ending = span(pattern, star + 1, pattern.len)
  name.len >= pattern.len - 1 and occursAt(name, span(pattern, 0, star), 0) and occursAt(name, ending, name.len - ending.len)

func matchFilter(suiteName, testName, filter: string): bool =
  let separator = indexOf(filter, "::", 0, filter.len)
  if testName == filter: true
  elif separator < 0: matchesGlob(testName, filter)
  else: matchesGlob(suiteName, span(filter, 0, separator)) and matchesGlob(testName, span(filter, separator + 2, filter.len))

proc checkpoint*(msg: string) =
  ## Notes `msg`, to be shown if the test fails later on.
  run.checkpoints.add msg

proc recordFailure(stackTrace = "") =
  prepare()
  if run.open.len > 0: run.open[^1].status = FAILED
  setProgramResult(1)
  for formatter in run.formatters: formatter.failureOccurred(run.checkpoints, stackTrace)
  run.checkpoints = @[]
  if abortOnError: quit 1

proc recordException() =
  let failure = getCurrentException()
  checkpoint "Unhandled exception: " & failure.msg & " [" & $failure.name & "]"
  recordFailure(failure.getStackTrace())

proc recordSkip() =
  if run.open.len > 0: run.open[^1].status = SKIPPED
  run.checkpoints = @[]

proc beginSuite(name: string) =
  prepare()
  for formatter in run.formatters: formatter.suiteStarted(name)

proc endSuite() =
  for formatter in run.formatters: formatter.suiteEnded()

proc beginTest(suiteName, testName: string): bool =
  prepare()
  result = run.ignoreArguments or run.filters.len == 0
  for filter in run.filters: result = result or matchFilter(suiteName, testName, filter)
  if result:
    run.open.add TestResult(suiteName: suiteName, testName: testName)
    run.checkpoints = @[]
    for formatter in run.formatters: formatter.testStarted(testName)

proc endTest() =
  let finished = run.open.pop()
  if finished.status == FAILED: setProgramResult(1)
  for formatter in run.formatters: formatter.testEnded(finished)
  run.checkpoints = @[]

proc currentStatus(): var TestStatus = run.open[^1].status

template suite*(name, body) {.dirty.} =
  ## A named group of tests. A `setup` block in it runs before each later test,
  ## and a `teardown` block after each.
  bind beginSuite, endSuite
  block:
    template setup(setupBody: untyped) {.dirty, used.} =
      template testSetupIMPL: untyped {.dirty, used, redefine.} = setupBody
    template teardown(teardownBody: untyped) {.dirty, used.} =
      template testTeardownIMPL: untyped {.dirty, used, redefine.} = teardownBody
    let testSuiteName {.used.} = name
    beginSuite(testSuiteName)
    try:
      body
    finally:
      endSuite()

template test*(name, body) {.dirty.} =
  ## One named test. An exception that leaves `body` makes it fail.
  bind beginTest, endTest, recordException, currentStatus
  if beginTest(when declared(testSuiteName): testSuiteName else: "", name):
    template testStatusIMPL: untyped {.used.} = currentStatus()
    try:
      when declared(testSetupIMPL): testSetupIMPL()
      when declared(testTeardownIMPL):
        defer: testTeardownIMPL()
      block:
        body
    except Exception:
      recordException()
    finally:
      endTest()

template fail*() =
  ## Marks the current test as failed and shows its checkpoints. The test goes on.
  recordFailure()

template skip*() =
  ## Marks the current test as skipped. Its code still runs.
  recordSkip()

template noteValue(source: string; value: typed) =
  when compiles(string($value)): checkpoint(source & " was " & $value)

proc checkOne(condition: NimNode): NimNode =
  const comparisons = ["==", "!=", "<", "<=", ">", ">=", "in", "notin", "not"]
  result = newStmtList()
  let complaint = newStmtList(newCall(bindSym"checkpoint",
    newLit(condition.lineInfo & ": Check failed: " & condition.repr)))
  let tested = copyNimTree(condition)
  if condition.kind in nnkCallKinds and condition[0].repr in comparisons:
    for index in 1 ..< condition.len:
      let operand = condition[index]
      if operand.kind in {nnkCall, nnkCommand, nnkInfix, nnkDotExpr, nnkBracketExpr, nnkPar}:
        # Kept in a variable, so that showing it does not run it again.
        tested[index] = genSym(nskLet, "operand")
        result.add newLetStmt(tested[index], operand)
      elif operand.kind notin {nnkIdent, nnkSym}: continue
      complaint.add newCall(bindSym"noteValue", newLit(operand.repr), tested[index])
  complaint.add newCall(bindSym"recordFailure")
  result.add newTree(nnkIfStmt, newTree(nnkElifBranch, tested, newTree(nnkDiscardStmt, newEmptyNode())),
                     newTree(nnkElse, complaint))
  result = newBlockStmt(result)

macro check*(conditions: untyped): untyped =
  ## Fails the test for a condition that is false, and shows the values that it
  ## compared. Takes one condition or a block of them. The test goes on.
  if conditions.kind != nnkStmtList: return checkOne(conditions)
  result = newStmtList()
  for condition in conditions:
    if condition.kind != nnkCommentStmt: result.add checkOne(condition)

template require*(conditions: untyped) =
  ## Like `check`, but a failure ends the program at once.
  let wasAborting = abortOnError
  abortOnError = true
  try:
    check conditions
  finally:
    abortOnError = wasAborting

proc recordUnexpected(place: string) =
  let failure = getCurrentException()
  checkpoint place & ": Expect Failed, unexpected " & $failure.name & " (" & failure.msg & ") was thrown.\n" &
    failure.getStackTrace()
  recordFailure()

macro expect*(exceptions: varargs[typed], body: untyped): untyped =
  ## Fails the test unless `body` raises one of `exceptions`.
  let returned = genSym(nskVar, "returned")
  let expected = newNimNode(nnkExceptBranch)
  for exception in exceptions: expected.add exception
  expected.add newTree(nnkDiscardStmt, newEmptyNode())
  let attempt = newTree(nnkTryStmt, newStmtList(newBlockStmt(body), newAssignment(returned, newLit(true))), expected)
  newStmtList(
    newVarStmt(returned, newLit(false)),
    newTree(nnkTryStmt, attempt,
      newTree(nnkExceptBranch, bindSym"Exception", newCall(bindSym"recordUnexpected", newLit(body.lineInfo)))),
    newIfStmt((returned, newStmtList(
      newCall(bindSym"checkpoint", newLit(body.lineInfo & ": Expect Failed, no exception was thrown.")),
      newCall(bindSym"recordFailure")))))
