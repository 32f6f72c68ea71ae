## Sums of floats with less rounding error than a plain loop.

func sumKbn*[T](x: openArray[T]): T =
  ## The sum with Neumaier's compensation, whose error does not grow with the length.
  result = default(T)
  var lost = default(T)
  for term in x:
    let total = result + term
    lost += (if abs(result) >= abs(term): (result - total) + term else: (term - total) + result)
    result = total
  result += lost

func sumPairs*[T](x: openArray[T]): T =
  ## The sum by halves, whose error grows with the logarithm of the length.
  if x.len >= 128:
    return sumPairs(x.toOpenArray(0, x.len div 2 - 1)) + sumPairs(x.toOpenArray(x.len div 2, x.high))
  result = default(T)
  for term in x: result += term
