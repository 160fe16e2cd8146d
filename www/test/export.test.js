import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { after, test } from "node:test";
import { copied, downloaded, drop, matrixText, paste, proved, shows, startBrowser } from "./browser.js";

const { visit, close } = await startBrowser();
after(close);

test("the matrix copies in four notations, and no cell of the CSV starts a formula", () =>
  visit(async (page) => {
    await paste(page, "1 -1/3\n-1/3 0.5");
    const expected = {
      LaTeX: "\\begin{pmatrix}\n1 & -\\frac{1}{3} \\\\\n-\\frac{1}{3} & \\frac{1}{2}\n\\end{pmatrix}",
      MATLAB: "[1 -1/3;\n -1/3 1/2]",
      NumPy: "np.array([[1, -1/3],\n          [-1/3, 1/2]])",
      CSV: '1,"-0 1/3"\n"-0 1/3",0.5',
    };
    for (const [format, text] of Object.entries(expected)) {
      assert.equal(await copied(page, `Copy the matrix as ${format}`), text);
    }
  }));

test("the PNG and the SVG show what the canvas shows", () =>
  visit(async (page) => {
    await paste(page, "2 -3 -3\n-3 2 -3\n-3 -3 2");
    await proved(page);
    const { width } = await page.getByRole("img", { name: /quadratic form/ }).boundingBox();
    const inspect = async (source) => {
      const image = Object.assign(new Image(), { src: source });
      await image.decode();
      const context = new OffscreenCanvas(101, 101).getContext("2d");
      context.drawImage(image, 0, 0, 101, 101);
      const pixel = (x, y) => [...context.getImageData(x, y, 1, 1).data];
      return { width: image.width, corner: pixel(1, 1), centre: pixel(50, 60) };
    };
    for (const [format, type, scale] of [
      ["PNG", "png", 3],
      ["SVG", "svg+xml", 1],
    ]) {
      const file = await downloaded(page, `Save as ${format}`);
      const image = await page.evaluate(inspect, `data:image/${type};base64,${file.toString("base64")}`);
      assert.ok(Math.abs(image.width / scale - width) <= 1, format);
      assert.deepEqual(image.corner, [255, 255, 255, 255], format);
      assert.ok(image.centre[0] > image.centre[2] + 50, `${format}: the negative middle is orange`);
    }
  }));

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
