import assert from "node:assert/strict";
import { after, test } from "node:test";
import { copied, downloaded, paste, proved, startBrowser } from "./browser.js";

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
