"""Prints what networkx makes of a GraphML file. Nodes are numbered in the file's order."""
import json
import sys

import networkx as nx

graph = nx.convert_node_labels_to_integers(nx.read_graphml(sys.argv[1], force_multigraph=True))
metric = lambda u, v: 1 + (u * v + u + v) % 97
for u, v, data in graph.edges(data=True):
    data["weight"] = metric(u, v)

arcs = nx.DiGraph()
for u, v in graph.edges():
    for tail, head in (u, v), (v, u):
        arcs.add_edge(tail, head, weight=metric(u, v), capacity=graph.number_of_edges(u, v))


def disjoint_pair_cost(source, target):
    network = arcs.copy()
    network.nodes[source]["demand"], network.nodes[target]["demand"] = -2, 2
    try:
        return nx.min_cost_flow_cost(network)
    except nx.NetworkXUnfeasible:
        return None


count = len(graph)
pairs = [(i * 7 % count, (i * 31 + 5) % count) for i in range(20)]
json.dump(
    {
        "nodeLink": nx.node_link_data(graph),
        "nodes": [data for _, data in graph.nodes(data=True)],
        "edges": [[u, v, data.get("LinkSpeedRaw")] for u, v, data in graph.edges(data=True)],
        "costs": {s: nx.single_source_dijkstra_path_length(graph, s) for s in range(0, count, count // 10)},
        "pairs": [[s, t, disjoint_pair_cost(s, t)] for s, t in pairs if s != t],
    },
    sys.stdout,
)
