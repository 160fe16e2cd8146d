import { type State, state } from "../state";

const initial = state.value;

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

const isIndex = (value: unknown) => Number.isSafeInteger(value) && (value as number) >= 1;

/** Apart from the triangle, a field is a string or a table of strings, and the tab that reads it checks the words. */
function isValid(field: string, value: unknown, model: unknown): boolean {
  if (field === "triangle") {
    return value === null || (Array.isArray(value) && value.length === 3 && new Set(value.filter(isIndex)).size === 3);
  }
  if (isObject(model)) return isObject(value) && Object.values(value).every((entry) => typeof entry === "string");
  return typeof value === typeof model;
}

/** A state from untrusted JSON. A missing field gets its initial value, and an unknown one is dropped. */
export function validate(json: unknown): State {
  if (!isObject(json)) throw new Error("it holds no state");
  const fields = Object.entries(initial).map(([field, model]) => {
    if (!Object.hasOwn(json, field)) return [field, model];
    if (!isValid(field, json[field], model)) throw new Error(`its field “${field}” is not valid`);
    return [field, json[field]];
  });
  return Object.fromEntries(fields);
}
