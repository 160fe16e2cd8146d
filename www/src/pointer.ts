/** The least size of a target for a finger, in pixels. styles/touch.css has it too. */
export const FINGER = 44;

/** Is the main pointer a finger? */
export const isCoarse = () => matchMedia("(pointer: coarse)").matches;
