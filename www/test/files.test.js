/** Files of every kind and size, none of which may cost the user what they have typed. */

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { after, test } from "node:test";
import { drop, matrixText, paste, press, proved, shows, startBrowser } from "./browser.js";
import { openTool, says } from "./tools.js";

const { visit, close } = await startBrowser();
after(close);

const TYPED = "7 -1\n-1 7";
const MEGABYTE = 1e6;

const complaint = (page, words) => page.locator(".file-message.error", { hasText: words }).waitFor();

test("a dropped certificate is checked, and says what it proves", () =>
  visit(async (page) => {
    const matrix = [
      ["1", "-2"],
      ["-2", "3"],
    ];
    const claim = (witness) => ({ kind: "not-copositive", witness });
    const file = (witness) =>
      JSON.stringify({ matrix, claim: claim(witness), proof: [], version: 1, format: "orthant-certificate" });
    const dialog = page.getByRole("dialog");

    await drop(page, "wrong.json", Buffer.from(`\ufeff${file(["1", "0"])}`, "utf16le"));
    await dialog.getByText("Proof rejected").waitFor();
    assert.match(await dialog.textContent(), /does not give a negative value/);
    await page.keyboard.press("Escape");

    await drop(page, "right.json", file(["2", "1"]));
    await dialog.getByText("Proof checked").waitFor();
    assert.match(await dialog.textContent(), /2\s×\s2 matrix.* is not copositive/);
    await dialog.getByRole("button", { name: "Load its matrix" }).click();
    assert.match(await matrixText(page), /^ *1 +-2\n-2 +3$/);
  }));

test("a dropped NumPy array and a workbook are read", () =>
  visit(async (page) => {
    const header = "{'descr': '<f8', 'fortran_order': False, 'shape': (2, 2), }\n";
    const array = [Buffer.from(`\x93NUMPY\x01\0${String.fromCharCode(header.length)}\0${header}`, "latin1")];
    await drop(page, "a.npy", Buffer.concat([...array, Buffer.from(Float64Array.of(1, -2, -2, 4).buffer)]));
    await shows(page, "Copositive, on the boundary");
    const before = await matrixText(page);
    assert.match(before, /^ *1 +-2\n-2 +4$/);

    await drop(page, "b.xlsx", await readFile(new URL("../../tests/data/labelled.xlsx", import.meta.url)));
    await page.waitForFunction((last) => document.getElementById("text").value !== last, before);
    assert.match(await matrixText(page), /^ *1\/10 +-2\n +-2 +1\/3$/);
  }));

test("doubles in a file keep their warning, which says how close the call is", () =>
  visit(async (page) => {
    const header = "{'descr': '<f8', 'fortran_order': False, 'shape': (2, 2), }\n";
    const start = Buffer.from(`\x93NUMPY\x01\0${String.fromCharCode(header.length)}\0${header}`, "latin1");
    // The double nearest to √2 is above it, by about 10⁻¹⁶.
    const entries = Float64Array.of(1, -Math.SQRT2, -Math.SQRT2, 2);
    await drop(page, "a.npy", Buffer.concat([start, Buffer.from(entries.buffer)]));
    await shows(page, "Not copositive");
    await page.getByText("rounding them may have decided it").waitFor();
    assert.match(await page.getByText("Scaled to sum to").textContent(), /10.*[−-]1[78]/);
  }));

test("labels in GBK and a binary DIMACS file become text", () =>
  visit(async (page) => {
    await drop(page, "a.csv", Buffer.from(",\xbd\xf0,\xcd\xad\n\xbd\xf0,1,-2\n\xcd\xad,-2,1", "latin1"));
    await shows(page, "Not copositive");
    assert.match(await matrixText(page), /^,金,铜/);
    await drop(page, "a.clq.b", Buffer.from("11\np edge 3 2\n\x00\x80\x40", "latin1"));
    await page.waitForFunction(() => document.getElementById("text").value === "p edge 3 2\ne 1 2\ne 2 3");
  }));

test("a file in UTF-16 opens, with the note that it was made symmetric", () =>
  visit(async (page) => {
    const buffer = Buffer.from("\ufeff1\t-2\r\n0\t1\r\n", "utf16le");
    await page.locator("[type=file]").setInputFiles({ name: "matrix.txt", mimeType: "text/plain", buffer });
    await shows(page, "Copositive, on the boundary");
    assert.match(await page.locator("#remarks").textContent(), /symmetric/);
  }));

test("a file that is too large, empty or no text is refused, and the matrix stays", () =>
  visit(async (page) => {
    await paste(page, TYPED);
    await drop(page, "huge.txt", "1 ".repeat(500), 201_000);
    await complaint(page, /huge\.txt.*over 200 MB/);
    await drop(page, "empty.txt", "");
    await complaint(page, /empty\.txt.*empty/);
    await drop(page, "photo.png", Buffer.from("\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "latin1"));
    await complaint(page, /photo\.png.*a picture/);
    assert.equal(await matrixText(page), TYPED);
    assert.equal(await proved(page), "Strictly copositive");
  }));

test("an order over 3,000 is refused, and Undo goes back past huge texts to what was typed", () =>
  visit(async (page) => {
    await paste(page, TYPED);
    await drop(page, "order.mtx", "%%MatrixMarket matrix coordinate real symmetric\n3001 3001 0\n");
    await page.locator("#remarks", { hasText: /limit is 3,?000/ }).waitFor();
    await drop(page, "blank.txt", " ".repeat(1000), (101 * MEGABYTE) / 1000);
    await shows(page, "No matrix yet");
    await press(page, "Horn");
    for (let step = 0; step < 2; step++) await press(page, "Undo");
    assert.equal(await matrixText(page), TYPED);
  }));

test("a text that is too large to store does not take another tab's input with it in a reload", () =>
  visit(async (page) => {
    await drop(page, "blank.txt", " ".repeat(1000), (6 * MEGABYTE) / 1000);
    await shows(page, "No matrix yet");
    await openTool(page, "Optimize", "Graphs");
    await page.getByRole("textbox", { name: "Graph" }).fill("1 2\n2 3");
    await page.reload();
    await shows(page, "Largest stable set: 2 vertices");
  }));

test("a graph or a problem in another encoding is not taken for a matrix", () =>
  visit(async (page) => {
    await openTool(page, "Optimize", "Graphs");
    await drop(page, "edges.txt", Buffer.from("\ufeff1 2\r\n1 4\r\n", "utf16le"));
    await shows(page, "Largest stable set: 3 vertices");
    await openTool(page, "Optimize", "Quadratic problems");
    await drop(page, "cost.lp", Buffer.from("\\ coût\nMinimize\n x\nSubject To\n x >= 3\nEnd", "latin1"));
    await says(page, /^Minimum ≈ 3\s*Numerically/);
    assert.match(await page.getByRole("textbox", { name: "Problem" }).inputValue(), /coût/);
  }));
