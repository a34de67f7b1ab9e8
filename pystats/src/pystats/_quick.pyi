from typing import Any

def serve(
    helpers: tuple[Any, ...], name: str, arguments: dict[str, Any], rolls: bool, /
) -> Any: ...
