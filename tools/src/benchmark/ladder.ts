const FIRST_UPDATES = 4;
/** A training that would take longer than this is not tried. */
export const CAP_SECONDS = 40;

export interface Rung {
  readonly updates: number;
  readonly rmse: number;
}

/**
 * The fewest updates that reach `goal`, to within a factor of √2: it doubles them, and then tries half a step back. If
 * the cap comes first, it gives the last rung that was tried.
 */
export async function climb(
  goal: number,
  attempt: (updates: number) => Promise<{ rmse: number; seconds: number }>,
): Promise<Rung> {
  for (let updates = FIRST_UPDATES; ; updates *= 2) {
    const { rmse, seconds } = await attempt(updates);
    if (rmse <= goal) {
      const fewer = Math.round(updates / Math.SQRT2);
      const between = await attempt(fewer);
      return between.rmse <= goal ? { updates: fewer, rmse: between.rmse } : { updates, rmse };
    }
    // The first rung also pays for what is compiled or solved once.
    if (updates > FIRST_UPDATES && 2 * seconds > CAP_SECONDS) return { updates, rmse };
  }
}
