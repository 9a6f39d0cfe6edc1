import type { Page, PathRow, Question, SessionRow, Tally, View } from '../view.js';
import { byId, element, show, tag, type Content } from './dom.js';
import { PATH_STATUSES, total } from './header.js';
import { badge, pathLink, sessionLink } from './parts.js';
import { listing, narrowing, place } from './place.js';
import { count, delay, kindName, rate, time } from './words.js';

/** A heading, the class that sets its width and alignment, and its cell. */
type Column<Row> = readonly [string, string, (row: Row) => Content];

const TYPING_PAUSE_MS = 150;

const PATH_COLUMNS: readonly Column<PathRow>[] = [
  ['Path', 'name', pathLink],
  ['Status', 'status', ({ status }) => badge(status)],
  ['Kind', 'kind', ({ kind, router }) => [kindName(kind), router !== undefined && tag('small', ' delegated')]],
  ['From', 'end', ({ source }) => source],
  ['To', 'end', ({ destination }) => destination],
  ['Bandwidth', 'number.minor', ({ bandwidth }) => bandwidth && rate(bandwidth)],
  ['Hops', 'number.minor', ({ hops }) => hops?.toString()],
  ['Delay', 'number.minor', (row) => row.delay && delay(row.delay)],
  ['Reason', 'reason', ({ reason }) => reason],
];

const SESSION_COLUMNS: readonly Column<SessionRow>[] = [
  ['Router', 'name', ({ address, node }) => sessionLink(address, node)],
  ['Status', 'status', ({ status }) => badge(status)],
  ['Address', 'end', ({ address }) => tag('code', address)],
  ['Since', 'time', ({ since }) => since && time(since)],
  ['LSPs', 'number.minor', ({ lsps }) => count(lsps ?? 0)],
  ['Instructions', 'number.minor', ({ instructions }) => count(instructions ?? 0)],
  ['Reason or last error', 'reason', ({ reason, lastError }) => reason ?? lastError],
];

const search = byId<HTMLInputElement>('search');
const choices = { status: byId<HTMLSelectElement>('status'), 'of-kind': byId<HTMLSelectElement>('of-kind') };

/** Set while what was typed has not yet reached the URL. */
let pause: number | undefined;

export function wireTables(): void {
  search.addEventListener('input', () => {
    clearTimeout(pause);
    pause = setTimeout(() => {
      pause = undefined;
      // Replaced, so that Back does not go through every letter.
      location.replace(narrowing({ search: search.value }));
    }, TYPING_PAUSE_MS);
  });
  for (const [name, select] of Object.entries(choices)) {
    select.addEventListener('change', () => location.assign(narrowing({ [name]: select.value })));
  }
  byId('table').addEventListener('click', ({ target }) => {
    if (!(target instanceof Element) || target.closest('a') || !getSelection()?.isCollapsed) return;
    target.closest('tr')?.querySelector('a')?.click();
  });
  byId('pager').addEventListener('click', () => byId('rows').scrollTo({ top: 0 }));
  document.addEventListener('keydown', (event) => {
    if (event.key !== '/' || event.target instanceof HTMLInputElement) return;
    event.preventDefault();
    search.focus();
  });
}

export function showTables({ paths, sessions, counts, kinds }: View, question: Question): void {
  const { kind, path, router, session } = question;
  show(
    byId('tabs'),
    tab('Paths', undefined, counts.paths, !!paths),
    tab('Sessions', 'sessions', counts.sessions, !!sessions),
  );
  if (pause === undefined && search.value !== (place().search ?? '')) search.value = place().search ?? '';
  const statuses = paths ? PATH_STATUSES : ['up', 'synchronizing', 'down'];
  showChoice('status', 'Any status', statuses, String);
  showChoice('of-kind', 'Any kind', kinds, kindName);
  choices['of-kind'].hidden = !paths;
  show(byId('chips'), chip('on-node', question['on-node']), chip('on-link', question['on-link']));
  if (sessions) showPage('sessions', SESSION_COLUMNS, sessions, ({ address }) => address === session);
  if (paths)
    showPage('paths', PATH_COLUMNS, paths, (row) => row.kind === kind && row.name === path && row.router === router);
  const [page, tally] = paths ? [paths, counts.paths] : [sessions, counts.sessions];
  const noun = paths ? 'paths' : 'sessions';
  show(byId('no-rows'), page?.total === 0 && (total(tally) > 0 ? `No ${noun} match.` : `There are no ${noun} yet.`));
}

function tab(name: string, table: string | undefined, tally: Tally, current: boolean): HTMLElement {
  const attributes = { href: listing({ table }), 'aria-current': current ? 'page' : undefined };
  return element('a', attributes, name, ' ', tag('small', count(total(tally))));
}

function showChoice(
  name: keyof typeof choices,
  any: string,
  values: readonly string[],
  text: (value: string) => string,
): void {
  const select = choices[name];
  show(
    select,
    element('option', { value: '' }, any),
    values.map((value) => element('option', { value }, text(value))),
  );
  const chosen = place()[name] ?? '';
  if (select.value !== chosen) select.value = chosen;
}

function chip(filter: keyof Question, name: string | undefined): Content {
  const attributes = { href: narrowing({ [filter]: undefined }), 'aria-label': `Remove the filter: on ${name}` };
  return name !== undefined && element('a.chip', attributes, 'on ', tag('bdi', name), ' ×');
}

function showPage<Row>(
  name: string,
  columns: readonly Column<Row>[],
  page: Page<Row>,
  picked: (row: Row) => boolean,
): void {
  const { rows, offset, after, before } = page;
  const line = (row: Row): HTMLElement =>
    element(
      'tr',
      { 'aria-current': picked(row) ? 'true' : undefined },
      columns.map(([, style, cell]) => tag(`td.${style}`, cell(row))),
    );
  show(
    byId('table'),
    tag('caption.unseen', `The ${name}, those that need attention first`),
    tag(
      'thead',
      tag(
        'tr',
        columns.map(([title, style]) => element(`th.${style}`, { scope: 'col' }, title)),
      ),
    ),
    tag('tbody', rows.map(line)),
  );
  show(
    byId('pager'),
    tag('span', rows.length > 0 && `${count(offset + 1)}–${count(offset + rows.length)} of ${count(page.total)}`),
    turn('Previous page', '‹', before && narrowing({ before })),
    turn('Next page', '›', after && narrowing({ after })),
  );
}

function turn(name: string, sign: string, href: string | undefined): HTMLElement {
  return element(
    'a.button',
    { href, role: 'link', 'aria-label': name, 'aria-disabled': href ? undefined : 'true' },
    sign,
  );
}
