/**
 * The tasks of the page's main thread while `work` runs, from Chromium's trace, in order. Each has its milliseconds
 * by the wall clock and on the processor, which other programs do not inflate, and says whether it paints a frame.
 */
export async function tasksDuring(page, work) {
  const browser = page.context().browser();
  await browser.startTracing(page, { categories: ["devtools.timeline", "disabled-by-default-devtools.timeline"] });
  await work();
  const { traceEvents: events } = JSON.parse(await browser.stopTracing());

  const main = events.filter(({ name, args }) => name === "thread_name" && args.name === "CrRendererMain");
  const own = events
    .filter((event) => event.ph === "X" && main.some(({ pid, tid }) => event.pid === pid && event.tid === tid))
    .sort((a, b) => a.ts - b.ts);
  const paints = own.filter(({ name }) => name === "Commit");
  return own
    .filter(({ name }) => name === "RunTask")
    .map(({ ts, dur, tdur = 0 }) => ({
      wall: dur / 1000,
      processor: tdur / 1000,
      paints: paints.some((paint) => paint.ts >= ts && paint.ts < ts + dur),
    }));
}
