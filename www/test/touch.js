/** A phone, and real touches on it. */

export const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };

/** Puts a finger down for each path of two points, moves them all in a few steps, and lifts them. */
export async function swipe(page, ...paths) {
  const STEPS = 4;
  const session = await page.context().newCDPSession(page);
  const send = (type, share) => {
    const at = ([[x, y], [toX, toY]], id) => ({ id, x: x + share * (toX - x), y: y + share * (toY - y) });
    return session.send("Input.dispatchTouchEvent", { type, touchPoints: type === "touchEnd" ? [] : paths.map(at) });
  };
  await send("touchStart", 0);
  for (let step = 1; step <= STEPS; step++) await send("touchMove", step / STEPS);
  await send("touchEnd");
  await session.detach();
}

/** The matrix's coordinates in the slice, as its description gives them. */
export async function position(page) {
  const label = await page.locator(".slice canvas").getAttribute("aria-label");
  return [...label.matchAll(/= (-?\d+)(?:\/(\d+))?/g)].map(([, top, bottom = 1]) => top / bottom);
}
