// A client that reads a document of any size as fast as it comes.
import { once } from 'node:events';
import { get } from 'node:http';

/** How often the word is in the document. */
export async function count(url, word) {
  const [response] = await once(get(url), 'response');
  let [found, tail] = [0, ''];
  for await (const chunk of response.setEncoding('latin1')) {
    const text = tail + chunk;
    for (let at = 0; (at = text.indexOf(word, at) + 1) > 0;) found++;
    tail = text.slice(1 - word.length);
  }
  return found;
}
