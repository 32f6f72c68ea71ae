template accepts*(code: untyped) =
  doAssert compiles(block: code)

template rejects*(code: untyped) =
  doAssert not compiles(block: code)
