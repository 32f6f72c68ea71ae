/** The manual's categories of match, from worst to best. */
export enum Match {
  None,
  Convertible,
  IntConversion,
  /** Also a subrange, and `nil` for a pointer. */
  Subtype,
  Generic,
  Literal,
  Equal,
}

export const weakest = (first: Match, second: Match): Match => (first < second ? first : second);
