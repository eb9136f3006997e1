export interface Point {
  readonly x: number;
  readonly y: number;
}

/** A zero of `f` between two points of opposite sign, to within `tolerance`: false position with the Illinois rule. */
export async function findRoot(
  f: (x: number) => number | Promise<number>,
  first: Point,
  second: Point,
  tolerance: number,
): Promise<number> {
  let [kept, latest] = [first, second];
  for (let turn = 0; turn < 200 && latest.y !== 0 && Math.abs(latest.x - kept.x) > tolerance; turn++) {
    const x = latest.x - (latest.y * (latest.x - kept.x)) / (latest.y - kept.y);
    const y = await f(x);
    kept = y * latest.y < 0 ? latest : { x: kept.x, y: kept.y / 2 };
    latest = { x, y };
  }
  return latest.x;
}
