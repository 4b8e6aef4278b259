"""The one module that starts ONNX Runtime."""

import os
from typing import Any


def onnx_session(model: bytes, *, arena: bool = True) -> Any:
    """A quiet session on one thread, which is fast enough and always adds in the same order.

    An `arena` reuses memory between runs but never gives it back, so it suits inputs of bounded size.
    """
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    import onnxruntime

    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads, options.enable_cpu_mem_arena, options.log_severity_level = 1, arena, 3
    return onnxruntime.InferenceSession(model, options, ["CPUExecutionProvider"])
