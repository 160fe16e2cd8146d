import "katex/dist/katex.min.css";
import { byId } from "./dom";
import { prose } from "./math";
import { mountMatrixPanel } from "./matrix/panel";
import { mountTabs } from "./tabs";
import { themeButton } from "./theme";

byId("question").replaceChildren(
  ...prose(String.raw`A matrix is copositive when $x^{\mathsf T}\!Ax \ge 0$ for all $x \ge 0$. Is yours?`),
);
byId("tabs").after(themeButton());
mountMatrixPanel(byId("matrix"));
mountTabs(byId("tabs"), byId("panels"));
