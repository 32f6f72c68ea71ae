type Shelf* {.package.} = object
  books: int
