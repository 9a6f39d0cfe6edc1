export interface XmlElement {
  readonly name: string;
  readonly namespace: string;
  readonly children: readonly XmlElement[];
  readonly text: string;
  /** The namespaces in scope, by prefix; the default one has the empty prefix. */
  readonly prefixes: ReadonlyMap<string, string>;
}

/** The top elements of untrusted XML: one for a document, any number for a fragment. */
export declare function parseXml(text: string, maxDepth?: number): XmlElement[];
