import base64
import json

import pytest

from interpreter.workbench.desk import Desk


@pytest.fixture
def desk():
    """Do a job as the page would ask for it. `files` are texts or bytes, by name."""
    made = Desk(lambda done, whole: None)

    def serve(job, files=None, **what):
        laid = [
            {"name": name} | ({"text": data} if isinstance(data, str) else {"bytes": base64.b64encode(data).decode()})
            for name, data in (files or {}).items()
        ]
        reply = json.loads(made.serve(json.dumps({"job": job, "files": laid, **what})))
        return reply.get("value") or reply["refusal"]

    return serve
