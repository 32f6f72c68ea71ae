# Sizes that low-level packages include under this name.

const
  PageShift {.used.} = 12
  PageSize {.used.} = 1 shl PageShift
  PageMask {.used.} = PageSize - 1
  MemAlign {.used.} = 8 ## What `alloc` aligns to.
