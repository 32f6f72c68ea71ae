## The compiled form of a regular expression.

type
  Operation* = enum
    oneOf,         ## Takes one byte of set `a`.
    greedyRun,     ## Takes `b` to `c` bytes of set `a`, and gives them back one by one.
    possessiveRun, ## The same, without giving back.
    tryNext,       ## Goes on; on failure, jumps by `a`.
    tryJump,       ## Jumps by `a`; on failure, goes on.
    jump,          ## Jumps by `a`.
    mark,          ## Stores the position in register `a`.
    closeGroup,    ## Sets group `a` from its opening mark to here.
    leaveIfEmpty,  ## Jumps by `b` if the position equals register `a`.
    anchor,        ## Requires `Anchor(a)`.
    sameAsGroup,   ## Takes the text of group `a`; `b` is 1 to ignore case.
    ifGroup,       ## Jumps by `b` unless group `a` is set.
    stepBack,      ## Moves `a` bytes to the left.
    atomic,        ## Runs the code that follows to its `accept` once, then jumps by `a`.
    lookFor,       ## Like `atomic`, but restores the position.
    lookAgainst,   ## Like `lookFor`, but that code must fail.
    callGroup,     ## Runs the subroutine of group `a` once.
    accept

  Anchor* = enum
    textStart, textEnd, lastLineEnd, lineStart, lineEnd, wordEdge, notWordEdge, searchStart

  Instruction* = object
    ## Jumps are relative, so a stretch of code can be copied anywhere.
    operation*: Operation
    a*, b*, c*: int

  Program* = object
    code*: seq[Instruction]
    sets*: seq[set[char]]
    subroutines*: seq[int] ## Where each group's own copy starts, if any group is called.
    groups*: int           ## With group 0, the whole match.
    names*: seq[tuple[name: string, group: int]]
    loops*: int
    openers*: set[char]    ## The bytes that a match can start with.
    mayBeEmpty*: bool      ## `openers` does not apply.
    readsGroups*: bool     ## Whether success at a place depends on what was captured.

const wordBytes* = {'a'..'z', 'A'..'Z', '0'..'9', '_'}

# A group has three registers: its start, its end, and the start of an attempt
# that has not closed yet. Loops use the registers below 0.

func startRegister*(group: int): int {.inline.} =
  ## The register with the start of `group`; the next one has its end.
  3 * group

func openingRegister*(group: int): int {.inline.} =
  ## The register with the start of the current attempt at `group`.
  3 * group + 2
