import assert from "node:assert/strict";
import { after, test } from "node:test";
import { horn, toText } from "../../js/test/matrices.js";
import { copied, drop, matrixText, pack, paste, press, proved, shows, startBrowser, unpack } from "./browser.js";

const { visit, close } = await startBrowser();
after(close);

const LINK = pack(JSON.stringify({ text: toText(horn), triangle: [1, 2, 4] }));

const follow = (page, fragment) => page.evaluate((hash) => location.assign(hash), fragment);
const corner = (page) => page.getByRole("spinbutton", { name: "Third corner" });

async function shared(page, choice) {
  await press(page, "Share");
  return copied(page, choice);
}

test("a new link gives another visitor the same view", () =>
  visit(
    async (page) => {
      const text = `% Horn’s matrix\n${toText(horn)}`;
      await paste(page, text);
      await proved(page);
      await corner(page).fill("5");
      const link = await shared(page, "Copy a link");
      assert.equal(unpack(link).text, text);
      await page.waitForURL(link);
      const same = async (other) => {
        assert.equal(await matrixText(other), text);
        assert.equal(await corner(other).inputValue(), "5");
      };
      await visit(same, { at: link });
    },
    { at: LINK },
  ));

test("a damaged link gives a message and a working page", () =>
  visit(
    async (page) => {
      assert.match(await page.getByRole("alert").textContent(), /cut short/);
      const before = await matrixText(page);
      const damaged = [
        ["#state=abc", /no version/],
        [LINK.replace("v=1", "v=2"), /newer release/],
        [LINK.replace(/.(.{30})$/, "0$1"), /damaged/],
        ["#v=1&state=%%%", /damaged/],
        [pack(`{"text":"${" ".repeat(5e6)}"}`), /damaged/],
        [pack("[]"), /no state/],
        [pack('{"text":7}'), /“text”/],
        [pack('{"text":"1","triangle":[1,1,2]}'), /“triangle”/],
      ];
      for (const [fragment, message] of damaged) {
        await press(page, "Close");
        await follow(page, fragment);
        assert.match(await page.getByRole("alert").textContent(), message);
        assert.equal(await matrixText(page), before);
      }
      await follow(page, pack('{"text":"3","tab":"unheard-of","later":{}}'));
      await shows(page, "Strictly copositive");
      assert.equal(await page.getByRole("alert").count(), 0);
    },
    { at: LINK.slice(0, -3) },
  ));

test("work survives a reload, even at once, and even if it is too large for a link", () =>
  visit(async (page) => {
    await paste(page, "1 -1\n-1 1");
    await page.reload();
    assert.equal(await proved(page), "Copositive, on the boundary");

    await paste(page, `5${" ".repeat(1.1e6)}`);
    await press(page, "Share");
    await press(page, "Copy a link to this view");
    assert.match(await page.getByRole("alert").textContent(), /too large for a link/);
    await page.reload();
    assert.equal(await proved(page), "Strictly copositive");
  }));

test("undo and redo go through the edits, by button and by key", () =>
  visit(async (page) => {
    const first = await matrixText(page);
    assert.ok(await page.getByRole("button", { name: "Undo" }).isDisabled());
    await paste(page, "1 0\n0 1");
    await proved(page);
    await page.getByRole("textbox", { name: "Row 1, column 2" }).fill("-3");
    await shows(page, "Not copositive");
    await page.keyboard.press("ControlOrMeta+z");
    await shows(page, "Strictly copositive");
    assert.equal(await page.getByRole("textbox", { name: "Row 1, column 2" }).inputValue(), "0");
    await press(page, "Undo");
    assert.equal(await matrixText(page), first);
    await page.keyboard.press("ControlOrMeta+Shift+z");
    assert.equal(await matrixText(page), "1 0\n0 1");
    await press(page, "Horn");
    assert.ok(await page.getByRole("button", { name: "Redo" }).isDisabled());
  }));

test("a drag is one step, however long it rests on the way", () =>
  visit(async (page) => {
    await page.getByRole("tab", { name: "Cones" }).click();
    await page.locator(".cones:not(.stale)").waitFor();
    const first = await matrixText(page);
    const { x, y, width, height } = await page.locator(".slice canvas").boundingBox();
    await page.mouse.move(x + width / 2, y + height / 2);
    await page.mouse.down();
    for (const offset of [40, 80]) {
      const last = await matrixText(page);
      await page.mouse.move(x + width / 2 + offset, y + height / 2 - offset);
      await page.waitForFunction((text) => document.getElementById("text").value !== text, last);
      await page.waitForTimeout(1000);
    }
    await page.mouse.up();
    await press(page, "Undo");
    assert.equal(await matrixText(page), first);
    assert.ok(await page.locator(".cones").isVisible());
  }));

test("presentation mode enlarges the type and keeps the pointer true, and an embedded page has the tab alone", () =>
  visit(
    async (page) => {
      const size = () =>
        page.locator(".headline").evaluate((node) => Number.parseFloat(getComputedStyle(node).fontSize));
      const usual = await size();
      await press(page, "Presentation mode");
      assert.ok((await size()) >= 1.5 * usual);
      const picture = page.getByRole("img", { name: /quadratic form/ });
      await picture.hover();
      const [box, spot] = [await picture.boundingBox(), await page.locator(".spot").first().boundingBox()];
      assert.ok(Math.abs(spot.x + spot.width / 2 - (box.x + box.width / 2)) < 8);

      await paste(page, "1 -1\n-1 1");
      const code = await shared(page, "Copy the code to embed it");
      await page.route("**/course.html", (route) => route.fulfill({ contentType: "text/html", body: code }));
      await page.goto(new URL("course.html", page.url()).href);
      const frame = page.frameLocator("iframe");
      assert.equal(await proved(frame), "Copositive, on the boundary");
      for (const part of ["header", "#text"]) assert.ok(await frame.locator(part).isHidden());
    },
    { viewport: { width: 1920, height: 1080 } },
  ));

test("markup in a paste, a file or a link is only ever text", () =>
  visit(async (page) => {
    const markup = (id) => `<img/src=x/id=${id}>$\\href{javascript:1}{x}$`;
    const isText = async (where, id) => {
      await page.locator(where).getByText(`id=${id}>`).waitFor();
      assert.equal(await page.locator("img:not(h1 img), [href^=javascript]").count(), 0);
    };
    await paste(page, `1 2\n2 ${markup("paste")}`);
    await isText(".marker", "paste");
    await drop(page, "matrix.txt", `1 2\n2 ${markup("file")}`);
    await isText(".marker", "file");
    await drop(page, markup("name"), "\0\x01\0\0\x02");
    await isText(".file-message", "name");
    await follow(page, pack(JSON.stringify({ text: `1 2\n2 ${markup("link")}`, tab: markup("tab") })));
    await isText(".marker", "link");
    const claim = { kind: markup("claim") };
    await drop(page, markup("proof"), JSON.stringify({ format: "orthant-certificate", version: 1, claim }));
    await isText("dialog h2", "proof");
    await isText(".finding", "claim");
  }));
