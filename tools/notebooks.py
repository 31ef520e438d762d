"""Run the notebooks and store their outputs, in a form that is small and the same every time.

python tools/notebooks.py [NOTEBOOK ...]
"""

import base64
import copy
import io
import os
import sys
import tempfile
from pathlib import Path

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode
from PIL import Image

from symdsp.base.files import write_atomically

ROOT = Path(__file__).resolve().parents[1]
NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))
MODEL_ANSWER = "model_answer"  # in the metadata of a cell that the student fills in
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}
RICHEST_FIRST = ("image/png", "text/markdown", "text/latex", "text/html", "text/plain")
COLOURS = 96


def run(notebook: NotebookNode) -> NotebookNode:
    """A copy with fresh outputs, run by this very Python in an empty folder, with no user's settings."""
    with tempfile.TemporaryDirectory() as settings, tempfile.TemporaryDirectory() as folder:
        kernels = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
        if os.name != "nt":  # kernels that start together would race for TCP ports
            kernels.transport, kernels.ip = "ipc", str(Path(settings, "kernel"))
        client = NotebookClient(copy.deepcopy(notebook), km=kernels, timeout=120, record_timing=False)
        environment = os.environ | {"IPYTHONDIR": settings, "MATPLOTLIBRC": settings}
        return client.execute(cwd=folder, env=environment, cleanup_kc=True)


def tidied(notebook: NotebookNode) -> NotebookNode:
    """Without what tells of one run or one machine, and with the cells for answers left blank."""
    notebook = copy.deepcopy(notebook)
    notebook.metadata = nbformat.from_dict(METADATA)
    count = 0
    for cell in notebook.cells:
        cell.metadata = {key: value for key, value in cell.metadata.items() if key == MODEL_ANSWER}
        if cell.cell_type != "code":
            continue
        if MODEL_ANSWER in cell.metadata:
            cell.execution_count, cell.outputs = None, []
            continue
        cell.execution_count = count = count + 1
        cell.outputs = _joined_streams(cell.outputs)
        for output in cell.outputs:
            if "execution_count" in output:
                output.execution_count = count
            if "data" in output:
                _keep_richest(output)
    return notebook


def _joined_streams(outputs: list[NotebookNode]) -> list[NotebookNode]:
    """Where printed text is cut into pieces is a matter of timing."""
    joined: list[NotebookNode] = []
    for output in outputs:
        if joined and output.output_type == "stream" and joined[-1].get("name") == output.name:
            joined[-1].text += output.text
        else:
            joined.append(output)
    return joined


def _keep_richest(output: NotebookNode) -> None:
    """This drops a widget too, which needs a kernel, and leaves its still picture."""
    kind = next(kind for kind in RICHEST_FIRST if kind in output.data)
    output.data = {kind: _in_few_colours(output.data[kind]) if kind == "image/png" else output.data[kind]}


def _in_few_colours(encoded: str) -> str:
    picture = Image.open(io.BytesIO(base64.b64decode(encoded))).convert("RGB")
    stream = io.BytesIO()
    reduced = picture.quantize(COLOURS, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    reduced.save(stream, "png", optimize=True)
    return base64.b64encode(stream.getvalue()).decode()


def as_stored(notebook: NotebookNode) -> bytes:
    return (nbformat.writes(tidied(notebook)) + "\n").encode()


def main(paths: list[Path]) -> int:
    failures = 0
    for path in paths:
        try:
            before = path.read_bytes()
            after = as_stored(run(nbformat.reads(before.decode(), as_version=4)))
        except (OSError, ValueError, CellExecutionError) as error:
            print(f"{path.name} was left as it is: {error}", file=sys.stderr)
            failures += 1
            continue
        if after != before:
            write_atomically(path, after)
        print(f"{path.name}: {'unchanged' if after == before else 'refreshed'}, {len(after) // 1000} kB")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main([Path(name) for name in sys.argv[1:]] or NOTEBOOKS))
