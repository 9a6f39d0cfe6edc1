/** A string is always text. Nothing in the page turns one into markup. */
export type Content = Node | string | undefined | false | readonly Content[];

type Attributes = Readonly<Record<string, string | undefined>>;

/** `tag` may carry classes, as in `td.number`. */
export function element(tag: string, attributes: Attributes, ...content: Content[]): HTMLElement {
  const [name = '', ...classes] = tag.split('.');
  const made = document.createElement(name);
  if (classes.length > 0) made.className = classes.join(' ');
  for (const [key, value] of Object.entries(attributes)) if (value !== undefined) made.setAttribute(key, value);
  made.append(...nodesOf(content));
  return made;
}

export function tag(name: string, ...content: Content[]): HTMLElement {
  return element(name, {}, content);
}

/** An element of index.html. */
export function byId<Type extends HTMLElement = HTMLElement>(id: string): Type {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found as Type;
}

/** Touches only what differs, so that a live update keeps the focus, the scroll position and any marked text. */
export function show(parent: Element, ...content: Content[]): void {
  const focused = document.activeElement;
  const name = focused instanceof HTMLAnchorElement && parent.contains(focused) ? nameOf(focused) : undefined;
  patch(parent, nodesOf(content));
  // When rows shift, the focus goes with its link, and does not stay on the line.
  if (name === undefined || (focused?.isConnected && nameOf(focused) === name)) return;
  [...parent.querySelectorAll('a')].find((link) => nameOf(link) === name)?.focus({ preventScroll: true });
}

function nameOf(link: Element): string {
  return link.textContent ?? '';
}

function patch(parent: Element, wanted: readonly Node[]): void {
  const old = [...parent.childNodes];
  for (const [index, node] of wanted.entries()) {
    const current = old[index];
    if (!current) parent.append(node);
    else if (!current.isEqualNode(node)) update(current, node);
  }
  for (const node of old.slice(wanted.length)) node.remove();
}

function update(current: ChildNode, wanted: Node): void {
  if (!(current instanceof Element && wanted instanceof Element && current.tagName === wanted.tagName)) {
    return current.replaceWith(wanted);
  }
  for (const name of current.getAttributeNames()) if (!wanted.hasAttribute(name)) current.removeAttribute(name);
  for (const { name, value } of wanted.attributes) current.setAttribute(name, value);
  patch(current, [...wanted.childNodes]);
}

function nodesOf(content: Content): Node[] {
  if (content === undefined || content === false) return [];
  if (typeof content === 'string') return [document.createTextNode(content)];
  return content instanceof Node ? [content] : content.flatMap(nodesOf);
}
