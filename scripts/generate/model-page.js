const INTRODUCTION = `# The data model

<!-- Generated from yang/ by \`npm run generate\`. Do not edit. -->

gNMI, RESTCONF and gRPC all serve this tree. The modules in [yang/](../yang) describe every node, and
[yang.md](yang.md) says how data is checked against them.

| mark | meaning |
|---|---|
| \`rw\`, \`ro\` | configuration, state |
| \`-x\`, \`-w\`, \`-n\` | an RPC, its input, a notification |
| \`?\`, \`!\` | an optional leaf, a container whose presence has a meaning |
| \`*\`, \`[name]\` | a list or leaf-list, the keys of a list |
| \`(name)\`, \`:(name)\` | a choice, one of its cases |
| \`-> path\`, \`= value\` | the value must exist at that path, the default |`;

/** The tree of each of our modules, after the fashion of RFC 8340. */
export function modelPage(schema) {
  const own = [...schema.modules.values()].filter((module) => module.origin === 'own');
  const sections = own.flatMap((module) => {
    const ofModule = (items) => [...items.values()].filter((item) => item.module === module);
    const rows = [
      ...rowsOf(ofModule(schema.children), 'rw'),
      ...ofModule(schema.operations).map(({ name, input, output }) => ({
        label: `-x ${name}`,
        rows: rowsOf([input, output], '-w').filter(({ rows }) => rows.length > 0),
      })),
      ...ofModule(schema.notifications).map((node) => ({ ...nodeRow(node), label: `-n ${node.name}` })),
    ];
    const tree = ['```text', ...draw(rows, ''), '```'].join('\n');
    return rows.length > 0 ? [`## ${module.name}`, module.description ?? '', tree] : [];
  });
  return [INTRODUCTION, ...sections].join('\n\n');
}

/** The rows of the nodes that are directly in `branch`, a case, and of the choices that the others are in. */
function rowsOf(nodes, written, branch) {
  const choiceOf = (within) => (within.choice.within === branch ? within.choice : choiceOf(within.choice.within));
  const items = new Set(nodes.map((node) => (node.within === branch ? node : choiceOf(node.within))));
  return [...items].map((item) => (item.cases ? choiceRow(item, written) : nodeRow(item, written)));
}

function choiceRow({ name, config, mandatory, cases }, written) {
  return {
    label: `${config ? written : 'ro'} (${name})${mandatory ? '' : '?'}`,
    rows: cases.map((branch) => ({ label: `:(${branch.name})`, rows: rowsOf(branch.nodes, written, branch) })),
  };
}

function nodeRow(node, written) {
  const name = node.parent.kind === 'root' ? node.name : node.member;
  const defaults = node.defaults ?? (node.default === undefined ? [] : [node.default]);
  const detail = node.type && [
    typeName(node.type),
    node.units && `(${node.units})`,
    defaults.length > 0 && `= ${defaults}`,
  ];
  return {
    label: `${node.config ? written : 'ro'} ${name}${markOf(node)}`,
    detail: detail?.filter(Boolean).join(' '),
    rows: rowsOf([...(node.children?.values() ?? [])], written),
  };
}

function markOf(node) {
  if (node.kind === 'container') return node.presence ? '!' : '';
  if (node.kind === 'leaf') return node.isKey || node.mandatory ? '' : '?';
  return node.keys?.length > 0 ? `* [${node.keys.map((key) => key.name).join(' ')}]` : '*';
}

function typeName(type) {
  if (type.kind === 'enumeration') return [...type.names.keys()].join(' | ');
  if (type.kind === 'leafref') return `-> ${type.path.text.replace(/[\w-]+:/g, '')}`;
  if (type.kind === 'integer') return `${type.signed ? '' : 'u'}int${type.bits}`;
  return type.typedef?.name ?? type.members?.map(typeName).join(' | ') ?? type.kind;
}

function draw(rows, indent) {
  const width = Math.max(...rows.filter(({ detail }) => detail).map(({ label }) => label.length));
  return rows.flatMap(({ label, detail, rows: children }, i) => [
    `${indent}+--${detail ? `${label.padEnd(width)}   ${detail}` : label}`,
    ...draw(children, indent + (i < rows.length - 1 ? '|  ' : '   ')),
  ]);
}
