discard """
  output: "ok"
"""
import std/isolation
import verdicts

type
  Link = ref object
    value: int
  Account = object
    lock: int
    balance {.guard: lock.}: int
  Ticket {.requiresInit.} = object
    number: int
  Reading = object
    case isValid: bool
    of true: degrees: int
    of false: discard

var gate: int
var visitors {.guard: gate.}: int

block guards:
  rejects:
    proc f() = inc visitors
  accepts:
    proc f() =
      {.locks: [gate].}: inc visitors
  accepts:
    proc f(a: var Account) =
      {.locks: [a.lock].}: inc a.balance
  rejects:
    proc f(a, b: var Account) =
      {.locks: [a.lock].}: inc b.balance

block escapes:
  accepts:
    proc f(items: var seq[int]): var int = items[0]
  accepts:
    proc f(index: int, link: Link): var int = link.value
  rejects:
    proc f(index: int, items: var seq[int]): var int = items[index]
  rejects:
    proc f(): lent int =
      let pair = (gate, gate)
      result = pair[0]

func same(link: Link): Link = link
block isolation:
  accepts:
    proc f() = discard isolate(same(Link(value: 1)))
  rejects:
    proc f(link: Link) = discard isolate(same(link))

block requiredResults:
  rejects:
    proc f(early: bool): Ticket =
      if early: result = Ticket(number: 1)
  accepts:
    proc f(early: bool): Ticket =
      if early: return Ticket(number: 1)
      raise newException(ValueError, "late")

{.push experimental: "strictDefs".}
block definiteAssignment:
  accepts:
    proc f(flag: bool): int =
      let value: int
      if flag: value = 1
      else: value = 2
      value
  rejects:
    proc f(flag: bool): int =
      let value: int
      if flag: value = 1
      value
  rejects:
    proc f() =
      let value: int
      value = 1
      value = 2
{.pop.}

{.push experimental: "notnil".}
proc follow(link: Link not nil) = discard
block notNil:
  accepts:
    proc f(link: Link) =
      if link != nil: follow(link)
  rejects:
    proc f(link: Link) = follow(link)
  rejects:
    proc f(link: Link) =
      if link.isNil: follow(link)
{.pop.}

{.push experimental: "strictCaseObjects".}
block variants:
  accepts:
    proc f(reading: Reading): int =
      case reading.isValid
      of true: reading.degrees
      of false: 0
  rejects:
    proc f(reading: Reading): int = reading.degrees
{.pop.}

{.push experimental: "strictFuncs".}
block strictFuncs:
  accepts:
    func f(items: var seq[Link], link: Link) = items[0] = link
  rejects:
    func f(link: Link) = link.value = 1
{.pop.}

{.push experimental: "views".}
block borrows:
  accepts:
    proc f(items: var seq[int]): int =
      let first: lent int = items[0]
      result = first
      items.setLen 0
  rejects:
    proc f(items: var seq[int]): int =
      let first: lent int = items[0]
      items.setLen 0
      result = first
{.pop.}

echo "ok"
