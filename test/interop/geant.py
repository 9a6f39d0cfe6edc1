"""Prints networkx's least cost between every two nodes of a pcegate-topology file."""
import json
import sys

import networkx as nx

with open(sys.argv[1], encoding="utf-8") as file:
    links = json.load(file)["pcegate-topology:topology"]["link"]

graph = nx.MultiDiGraph()
for link in links:
    for near, far in (link["a"], link["z"]), (link["z"], link["a"]):
        graph.add_edge(near["node"], far["node"], weight=link["metric"])
json.dump(dict(nx.all_pairs_dijkstra_path_length(graph)), sys.stdout)
