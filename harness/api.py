"""Requests to the server callbacks."""

import json
from urllib.request import Request

from harness.server import open_url


def ask(url, channel, **fields):
    """Post to a channel as the page does, and return the answer."""
    body = json.dumps(fields).encode()
    request = Request(f"{url}/api/{channel}", body, {"Content-Type": "application/json"})
    return json.load(open_url(request, timeout=60))


def upload_of(size):
    """Return a body of this many bytes that holds one file of zeros, and its content type."""
    head = b'--cut\r\nContent-Disposition: form-data; name="files"; filename="zeros.npy"\r\n\r\n'
    tail = b"\r\n--cut--\r\n"
    return head + bytes(size - len(head + tail)) + tail, "multipart/form-data; boundary=cut"


def callback_body(channel, **fields):
    """Make what a program posts to Dash's own route, /_dash-update-component."""
    source = {"id": f"request-{channel}", "property": "data"}
    return {
        "output": f"answer-{channel}.data",
        "outputs": {"id": f"answer-{channel}", "property": "data"},
        "inputs": [{**source, "value": fields}],
        "changedPropIds": [f"request-{channel}.data"],
    }


def payload_of(response):
    """Take the payload out of an answer from Dash's own route."""
    (store,) = response["response"].values()
    return json.loads(store["data"])
