// Text gets into the page only through `textContent`, so a name can never become markup.

/**
 * The element with that id, which must be of that type.
 * @template {HTMLElement} Type
 * @param {string} id
 * @param {new () => Type} type
 */
export function find(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page lacks its ${id}`);
  return element;
}

/**
 * @param {string} id
 * @param {string | number} text
 */
export function write(id, text) {
  const element = find(id, HTMLElement);
  if (element.textContent !== String(text)) element.textContent = String(text);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 */
export function make(tag, text = "", className = "") {
  const element = document.createElement(tag);
  element.textContent = text;
  element.className = className;
  return element;
}
