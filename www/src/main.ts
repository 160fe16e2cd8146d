import "katex/dist/katex.min.css";
import { byId } from "./dom";
import { prose } from "./math";
import { mountMatrixPanel } from "./matrix/panel";
import { followAddress } from "./session/address";
import { mountTabs } from "./tabs";
import { fullPageButton, toolbar } from "./toolbar";

byId("question").replaceChildren(
  ...prose(String.raw`A matrix is copositive when $x^{\mathsf T}\!Ax \ge 0$ for all $x \ge 0$. Is yours?`),
);

void followAddress().then(() => {
  byId("tabs").after(toolbar());
  document.body.append(fullPageButton());
  mountMatrixPanel(byId("matrix"));
  mountTabs(byId("tabs"), byId("panels"));
});
