/** Answers and their ticks, kept in the reader's own browser. */

const FORMAT = 1;
const PREFIX = "cg-teach:exercise:";

/** @typedef {{text: string, passed?: boolean}} Saved `passed` is the verdict on this very text */

/**
 * A browser may refuse storage, or have none left. Exercises are still checked then.
 * @template T
 * @param {() => T} action
 */
function ifAllowed(action) {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/**
 * @param {string} name
 * @returns {Saved | undefined}
 */
export function load(name) {
  const saved = ifAllowed(() => JSON.parse(localStorage.getItem(PREFIX + name) ?? "null"));
  return saved?.format === FORMAT && typeof saved.text === "string" ? saved : undefined;
}

/**
 * @param {string} name
 * @param {Saved} saved
 */
export function save(name, saved) {
  ifAllowed(() => localStorage.setItem(PREFIX + name, JSON.stringify({ ...saved, format: FORMAT })));
}

/**
 * Follow what other tabs store, or a tab left open would write its old answer over a newer one.
 * @param {string} name
 * @param {(saved: Saved | undefined) => void} listener
 */
export function watch(name, listener) {
  addEventListener("storage", ({ key }) => key === PREFIX + name && listener(load(name)));
}

/** @param {string} name */
export function forget(name) {
  ifAllowed(() => localStorage.removeItem(PREFIX + name));
}

export function forgetAll() {
  const keys = ifAllowed(() => Object.keys(localStorage)) ?? [];
  for (const key of keys) if (key.startsWith(PREFIX)) localStorage.removeItem(key);
}
