# Operators that treat the bits of a signed integer as an unsigned one.

func `+%`*(x, y: int): int {.inline.} =
  ## The wrapping sum.
  cast[int](cast[uint](x) + cast[uint](y))
func `+%`*(x, y: int8): int8 {.inline.} =
  ## The wrapping sum.
  cast[int8](cast[uint8](x) + cast[uint8](y))
func `+%`*(x, y: int16): int16 {.inline.} =
  ## The wrapping sum.
  cast[int16](cast[uint16](x) + cast[uint16](y))
func `+%`*(x, y: int32): int32 {.inline.} =
  ## The wrapping sum.
  cast[int32](cast[uint32](x) + cast[uint32](y))
func `+%`*(x, y: int64): int64 {.inline.} =
  ## The wrapping sum.
  cast[int64](cast[uint64](x) + cast[uint64](y))

func `-%`*(x, y: int): int {.inline.} =
  ## The wrapping difference.
  cast[int](cast[uint](x) - cast[uint](y))
func `-%`*(x, y: int8): int8 {.inline.} =
  ## The wrapping difference.
  cast[int8](cast[uint8](x) - cast[uint8](y))
func `-%`*(x, y: int16): int16 {.inline.} =
  ## The wrapping difference.
  cast[int16](cast[uint16](x) - cast[uint16](y))
func `-%`*(x, y: int32): int32 {.inline.} =
  ## The wrapping difference.
  cast[int32](cast[uint32](x) - cast[uint32](y))
func `-%`*(x, y: int64): int64 {.inline.} =
  ## The wrapping difference.
  cast[int64](cast[uint64](x) - cast[uint64](y))

func `*%`*(x, y: int): int {.inline.} =
  ## The wrapping product.
  cast[int](cast[uint](x) * cast[uint](y))
func `*%`*(x, y: int8): int8 {.inline.} =
  ## The wrapping product.
  cast[int8](cast[uint8](x) * cast[uint8](y))
func `*%`*(x, y: int16): int16 {.inline.} =
  ## The wrapping product.
  cast[int16](cast[uint16](x) * cast[uint16](y))
func `*%`*(x, y: int32): int32 {.inline.} =
  ## The wrapping product.
  cast[int32](cast[uint32](x) * cast[uint32](y))
func `*%`*(x, y: int64): int64 {.inline.} =
  ## The wrapping product.
  cast[int64](cast[uint64](x) * cast[uint64](y))

func `/%`*(x, y: int): int {.inline.} =
  ## The unsigned quotient.
  cast[int](cast[uint](x) div cast[uint](y))
func `/%`*(x, y: int8): int8 {.inline.} =
  ## The unsigned quotient.
  cast[int8](cast[uint8](x) div cast[uint8](y))
func `/%`*(x, y: int16): int16 {.inline.} =
  ## The unsigned quotient.
  cast[int16](cast[uint16](x) div cast[uint16](y))
func `/%`*(x, y: int32): int32 {.inline.} =
  ## The unsigned quotient.
  cast[int32](cast[uint32](x) div cast[uint32](y))
func `/%`*(x, y: int64): int64 {.inline.} =
  ## The unsigned quotient.
  cast[int64](cast[uint64](x) div cast[uint64](y))

func `%%`*(x, y: int): int {.inline.} =
  ## The unsigned remainder.
  cast[int](cast[uint](x) mod cast[uint](y))
func `%%`*(x, y: int8): int8 {.inline.} =
  ## The unsigned remainder.
  cast[int8](cast[uint8](x) mod cast[uint8](y))
func `%%`*(x, y: int16): int16 {.inline.} =
  ## The unsigned remainder.
  cast[int16](cast[uint16](x) mod cast[uint16](y))
func `%%`*(x, y: int32): int32 {.inline.} =
  ## The unsigned remainder.
  cast[int32](cast[uint32](x) mod cast[uint32](y))
func `%%`*(x, y: int64): int64 {.inline.} =
  ## The unsigned remainder.
  cast[int64](cast[uint64](x) mod cast[uint64](y))

func `<=%`*(x, y: int): bool {.inline.} =
  ## `<=` in unsigned order.
  cast[uint](x) <= cast[uint](y)
func `<=%`*(x, y: int8): bool {.inline.} =
  ## `<=` in unsigned order.
  cast[uint8](x) <= cast[uint8](y)
func `<=%`*(x, y: int16): bool {.inline.} =
  ## `<=` in unsigned order.
  cast[uint16](x) <= cast[uint16](y)
func `<=%`*(x, y: int32): bool {.inline.} =
  ## `<=` in unsigned order.
  cast[uint32](x) <= cast[uint32](y)
func `<=%`*(x, y: int64): bool {.inline.} =
  ## `<=` in unsigned order.
  cast[uint64](x) <= cast[uint64](y)

func `<%`*(x, y: int): bool {.inline.} =
  ## `<` in unsigned order.
  cast[uint](x) < cast[uint](y)
func `<%`*(x, y: int8): bool {.inline.} =
  ## `<` in unsigned order.
  cast[uint8](x) < cast[uint8](y)
func `<%`*(x, y: int16): bool {.inline.} =
  ## `<` in unsigned order.
  cast[uint16](x) < cast[uint16](y)
func `<%`*(x, y: int32): bool {.inline.} =
  ## `<` in unsigned order.
  cast[uint32](x) < cast[uint32](y)
func `<%`*(x, y: int64): bool {.inline.} =
  ## `<` in unsigned order.
  cast[uint64](x) < cast[uint64](y)

template `>=%`*(x, y: untyped): untyped =
  ## `>=` in unsigned order.
  y <=% x

template `>%`*(x, y: untyped): untyped =
  ## `>` in unsigned order.
  y <% x
