"""Drives a controller with pygnmi, and prints what it saw as JSON.

pygnmi_client.py SCENARIO ADDRESS OPTIONS, where OPTIONS is JSON for gNMIclient.
"""

import json
import os
import sys

from pygnmi.client import gNMIclient, gNMIException

LSP = "/pcegate-pcecc:pcecc/lsp[name=by/pygnmi]"
INTENT = {"source": "Seattle", "destination": "Atlanta"}
TIMEOUT = 120


def values(notification):
    return {update["path"]: update["val"] for update in notification.get("update", [])}


def following(subscriber):
    return subscriber.get_update(TIMEOUT).get("update", {})


def subscribe(client, path, mode, encoding="json"):
    list_mode = mode if mode in ("once", "poll") else "stream"
    return client.subscribe2({"mode": list_mode, "encoding": encoding, "subscription": [{"path": path, "mode": mode}]})


def every_mode(client, encoding):
    path = f"{LSP}/source"
    client.set(replace=[(LSP, INTENT)])
    seen = {"get": values(client.get(path=[path], encoding=encoding)["notification"][0])}
    for mode in ("once", "poll"):
        seen[mode] = values(following(subscribe(client, path, mode, encoding)))
    for mode in ("sample", "on_change", "target_defined"):
        client.set(update=[(path, "Denver")])
        stream = subscribe(client, path, mode, encoding)
        following(stream)
        client.set(update=[(path, "Seattle")], encoding="json_ietf")
        while "Denver" in (news := values(following(stream))).values():
            pass
        seen[mode] = news
    return seen


def modes(client):
    return {encoding: every_mode(client, encoding) for encoding in client.capabilities()["supported_encodings"]}


def lifetime(client):
    """Creates an LSP, follows it until it is up, and deletes it."""
    stream = subscribe(client, f"{LSP}/state/status", "on_change")
    before = values(following(stream))
    client.set(update=[(LSP, INTENT)])
    while "up" not in (news := values(following(stream))).values():
        pass
    client.set(delete=[LSP])
    while "delete" not in (last := following(stream)):
        pass
    return {"before": before, "up": news, "deleted": last["delete"]}


def stale_master(client):
    def claim(low):
        client.set(update=[(LSP, INTENT)], extension={"master_arbitration": {"election_id": {"high": 0, "low": low}}})

    claim(2)
    try:
        claim(1)
    except gNMIException as error:
        return error.orig_exc.code().name


scenario, address, options = sys.argv[1:]
with gNMIclient(target=tuple(address.split(":")), gnmi_timeout=TIMEOUT, **json.loads(options)) as connected:
    print(json.dumps(globals()[scenario](connected)), flush=True)
    # pygnmi cannot cancel a subscription, and its threads complain when the channel closes.
    os._exit(0)
