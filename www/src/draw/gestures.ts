/** Turns a canvas's pointer, touch, wheel and key events into calls on the picture that it shows. */

import { zoom } from "../session/mode";
import type { Picture, Point } from "./scene";

/** The wheel doubles the picture's size in this many pixels. A line counts for `LINE` of them. */
const [DOUBLING, LINE] = [400, 30];

export const isDragging = () => document.querySelector("canvas[data-dragging]") !== null;

/** `hover` is told where the pointer rests, or that it has left or begun to drag. */
export function listen(
  canvas: HTMLCanvasElement,
  picture: () => Picture | undefined,
  hover: (pointer: Point | undefined) => void,
): void {
  let isFinger = false;
  let endDrag = () => {};
  canvas.addEventListener("pointermove", (event) => hover(placeOf(event)));
  // A finger leaves as soon as it lifts, and that is when the value comes into view.
  canvas.addEventListener("pointerleave", ({ pointerType }) => pointerType === "touch" || hover(undefined));
  canvas.addEventListener("pointercancel", () => hover(undefined));
  canvas.addEventListener("pointerdown", (event) => {
    isFinger = event.pointerType === "touch";
    endDrag();
    const follow = event.button === 0 && event.isPrimary ? picture()?.drag?.(placeOf(event), isFinger) : undefined;
    if (follow) endDrag = drag(canvas, event.pointerId, follow);
    hover(follow ? undefined : placeOf(event));
  });
  canvas.addEventListener("click", (event) => ((isFinger && picture()?.tap) || picture()?.click)?.(placeOf(event)));
  canvas.addEventListener("keydown", (event) => picture()?.key?.(event) && event.preventDefault());
  const turnWheel = (event: WheelEvent) => {
    const enlarge = picture()?.zoom;
    if (!enlarge) return;
    event.preventDefault();
    // A pinch on a touchpad comes as small turns of the wheel, with Ctrl.
    const pixels = event.deltaY * (event.deltaMode ? LINE : event.ctrlKey ? 4 : 1);
    enlarge(2 ** Math.min(Math.max(-pixels / DOUBLING, -1), 1), placeOf(event), placeOf(event));
  };
  canvas.addEventListener("wheel", turnWheel, { passive: false });
  listenToFingers(canvas, picture);
}

/** Follows a pointer until it lifts, or until the function that this returns is called. */
function drag(canvas: HTMLCanvasElement, id: number, follow: (pointer: Point) => void): () => void {
  const gesture = new AbortController();
  const { signal } = gesture;
  const end = () => {
    gesture.abort();
    canvas.toggleAttribute("data-dragging", false);
  };
  canvas.setPointerCapture(id);
  canvas.toggleAttribute("data-dragging", true);
  canvas.addEventListener("pointermove", (event) => event.pointerId === id && follow(placeOf(event)), { signal });
  for (const type of ["pointerup", "pointercancel", "lostpointercapture"])
    canvas.addEventListener(type, end, { signal });
  return end;
}

/** Only touch events can decide, touch by touch, whether the page scrolls. */
function listenToFingers(canvas: HTMLCanvasElement, picture: () => Picture | undefined): void {
  let pinch: { middle: Point; spread: number } | undefined;
  const touch = (event: TouchEvent) => {
    const { left, top } = canvas.getBoundingClientRect();
    const [first, second] = [...event.targetTouches].map(
      ({ clientX, clientY }): Point => [(clientX - left) / zoom.value, (clientY - top) / zoom.value],
    );
    const [isStart, enlarge] = [event.type === "touchstart", picture()?.zoom];
    const last = isStart ? undefined : pinch;
    pinch = enlarge &&
      first &&
      second && {
        middle: [(first[0] + second[0]) / 2, (first[1] + second[1]) / 2],
        spread: Math.max(Math.hypot(first[0] - second[0], first[1] - second[1]), 1),
      };
    if (event.cancelable && (pinch || (isStart && first && picture()?.holds?.(first)))) event.preventDefault();
    if (pinch && last) enlarge?.(pinch.spread / last.spread, last.middle, pinch.middle);
  };
  canvas.addEventListener("touchstart", touch, { passive: false });
  canvas.addEventListener("touchmove", touch, { passive: false });
}

const placeOf = ({ offsetX, offsetY }: MouseEvent): Point => [offsetX / zoom.value, offsetY / zoom.value];
