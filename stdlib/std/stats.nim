## Statistics in one pass, without keeping the data: mean, variance, skewness,
## kurtosis and linear regression. Names that end in `S` are the estimates for a
## sample; the others describe the data as a whole population.

from std/math import pow, sqrt

type
  RunningStat* = object
    ## A summary of the values pushed so far.
    n*: int
    min*, max*, sum*: float
    center: float
    moments: array[2..4, float] ## The sums of the powers of the distances from `center`.

  RunningRegress* = object
    ## A summary of the points pushed so far.
    n*: int
    x_stats*: RunningStat
    y_stats*: RunningStat
    comoment: float

func momentsAbout(s: RunningStat; center: float): array[2..4, float] =
  ## The moments of `s` about another center, by the binomial theorem.
  let (shift, count) = (s.center - center, float(s.n))
  let m = s.moments
  [m[2] + count * shift * shift,
   m[3] + shift * (3 * m[2] + count * shift * shift),
   m[4] + shift * (4 * m[3] + shift * (6 * m[2] + count * shift * shift))]

proc `+`*(a, b: RunningStat): RunningStat =
  ## The summary of both sets of values.
  if a.n == 0: return b
  if b.n == 0: return a
  result = RunningStat(n: a.n + b.n, min: min(a.min, b.min), max: max(a.max, b.max), sum: a.sum + b.sum)
  result.center = a.center + (b.center - a.center) * float(b.n) / float(result.n)
  let (first, second) = (a.momentsAbout(result.center), b.momentsAbout(result.center))
  for order in 2 .. 4: result.moments[order] = first[order] + second[order]

proc `+=`*(a: var RunningStat, b: RunningStat) {.inline.} =
  ## Adds the values that `b` summarises.
  a = a + b

proc clear*(s: var RunningStat) =
  ## Forgets all values.
  s = RunningStat()

proc push*(s: var RunningStat, x: float) =
  ## Adds a value.
  s += RunningStat(n: 1, min: x, max: x, sum: x, center: x)

proc push*(s: var RunningStat, x: int) =
  ## Adds a value.
  s.push float(x)

proc push*(s: var RunningStat, x: openArray[float|int]) =
  ## Adds each value.
  for value in x: s.push float(value)

proc summary[T](x: openArray[T]): RunningStat =
  result = RunningStat()
  for value in x: result.push float(value)

proc mean*(s: RunningStat): float =
  ## The arithmetic mean.
  s.center

proc mean*[T](x: openArray[T]): float =
  ## The arithmetic mean of `x`.
  mean(summary(x))

proc variance*(s: RunningStat): float =
  ## The variance.
  s.moments[2] / float(s.n)

proc variance*[T](x: openArray[T]): float =
  ## The variance of `x`.
  variance(summary(x))

proc varianceS*(s: RunningStat): float =
  ## The sample variance.
  if s.n > 1: s.moments[2] / float(s.n - 1) else: 0.0

proc varianceS*[T](x: openArray[T]): float =
  ## The sample variance of `x`.
  varianceS(summary(x))

proc standardDeviation*(s: RunningStat): float =
  ## The standard deviation.
  sqrt(variance(s))

proc standardDeviation*[T](x: openArray[T]): float =
  ## The standard deviation of `x`.
  standardDeviation(summary(x))

proc standardDeviationS*(s: RunningStat): float =
  ## The sample standard deviation.
  sqrt(varianceS(s))

proc standardDeviationS*[T](x: openArray[T]): float =
  ## The sample standard deviation of `x`.
  standardDeviationS(summary(x))

proc skewness*(s: RunningStat): float =
  ## The skewness.
  sqrt(float(s.n)) * s.moments[3] / pow(s.moments[2], 1.5)

proc skewness*[T](x: openArray[T]): float =
  ## The skewness of `x`.
  skewness(summary(x))

proc skewnessS*(s: RunningStat): float =
  ## The sample skewness.
  skewness(s) * sqrt(float(s.n) * float(s.n - 1)) / float(s.n - 2)

proc skewnessS*[T](x: openArray[T]): float =
  ## The sample skewness of `x`.
  skewnessS(summary(x))

proc kurtosis*(s: RunningStat): float =
  ## The excess kurtosis.
  float(s.n) * s.moments[4] / (s.moments[2] * s.moments[2]) - 3.0

proc kurtosis*[T](x: openArray[T]): float =
  ## The excess kurtosis of `x`.
  kurtosis(summary(x))

proc kurtosisS*(s: RunningStat): float =
  ## The sample excess kurtosis.
  (float(s.n + 1) * kurtosis(s) + 6.0) * float(s.n - 1) / (float(s.n - 2) * float(s.n - 3))

proc kurtosisS*[T](x: openArray[T]): float =
  ## The sample excess kurtosis of `x`.
  kurtosisS(summary(x))

proc `$`*(a: RunningStat): string =
  ## The main figures, one on a line.
  "RunningStat(\n  number of probes: " & $a.n & "\n  max: " & $a.max & "\n  min: " & $a.min & "\n  sum: " & $a.sum &
    "\n  mean: " & $mean(a) & "\n  std deviation: " & $standardDeviation(a) & "\n)"

proc `+`*(a, b: RunningRegress): RunningRegress =
  ## The summary of both sets of points.
  result = RunningRegress(n: a.n + b.n, x_stats: a.x_stats + b.x_stats, y_stats: a.y_stats + b.y_stats)
  let apart = (b.x_stats.center - a.x_stats.center) * (b.y_stats.center - a.y_stats.center)
  result.comoment = a.comoment + b.comoment + apart * float(a.n) * float(b.n) / float(max(result.n, 1))

proc `+=`*(a: var RunningRegress, b: RunningRegress) =
  ## Adds the points that `b` summarises.
  a = a + b

proc clear*(r: var RunningRegress) =
  ## Forgets all points.
  r = RunningRegress()

proc push*(r: var RunningRegress, x, y: float) =
  ## Adds a point.
  r += RunningRegress(n: 1, x_stats: summary([x]), y_stats: summary([y]))

proc push*(r: var RunningRegress, x, y: int) {.inline.} =
  ## Adds a point.
  r.push(float(x), float(y))

proc push*(r: var RunningRegress, x, y: openArray[float|int]) =
  ## Adds the points of two lists of equal length.
  assert x.len == y.len
  for index in 0 ..< x.len: r.push(float(x[index]), float(y[index]))

proc slope*(r: RunningRegress): float =
  ## The slope of the least-squares line.
  r.comoment / r.x_stats.moments[2]

proc intercept*(r: RunningRegress): float =
  ## Where the least-squares line meets the y axis.
  r.y_stats.center - slope(r) * r.x_stats.center

proc correlation*(r: RunningRegress): float =
  ## Pearson's correlation coefficient.
  r.comoment / sqrt(r.x_stats.moments[2] * r.y_stats.moments[2])
