import "katex/dist/katex.min.css";
import "first-fonts.css";
import { byId } from "./dom";
import { prose } from "./math";
import { mountMatrixPanel } from "./matrix/panel";
import { followAddress } from "./session/address";
import { mode } from "./session/mode";
import { state } from "./state";
import { Store } from "./store";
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
  followStage();
});

/** The stage's code is fetched when it is first needed. */
function followStage(): void {
  const isShown = new Store(false);
  let isFetched = false;
  const follow = () => {
    isShown.set(
      mode.value === "present" || Object.keys(state.value.settings).some((key) => /^(stage|talk)\./.test(key)),
    );
    if (isFetched || !isShown.value) return;
    isFetched = true;
    void import("./stage").then(({ mountStage }) => mountStage(isShown));
  };
  mode.watch(follow);
  state.watchPart(({ settings }) => settings, follow);
}
