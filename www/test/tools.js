/** The steps of a user in the tabs that run jobs. */

export async function openTool(page, tab, tool) {
  await page.getByRole("tab", { name: tab }).click();
  if (tool) await page.getByRole("group", { name: "Questions" }).getByRole("button", { name: tool }).click();
}

export const tryExample = (page, label) => page.getByRole("combobox", { name: "Example" }).selectOption({ label });

/** Sets a field behind "Options". */
export async function setOption(page, label, value) {
  const options = page.locator(".options");
  await options.locator("summary").click();
  const field = options.getByLabel(label);
  if (await field.evaluate(({ tagName }) => tagName === "SELECT")) await field.selectOption(value);
  else await field.fill(value);
  await field.press("Escape");
}

/** Waits until the answer is up to date and its text matches. */
export const says = (page, text) =>
  page.locator('#panel [role="status"][aria-busy="false"]', { hasText: text }).waitFor();

/** The main picture of the stage. */
export const canvas = (page) => page.locator(".stage:not(.stale) > .view canvas");

export const showView = (page, name) =>
  page.getByRole("group", { name: "Pictures" }).getByRole("button", { name }).click();

/** The TeX of the algebra beside the picture. */
export const algebra = async (page) => (await page.locator(".algebra annotation").allTextContents()).join(" ");
