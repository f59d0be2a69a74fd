"""A line between the browser and the server that delays all that passes, by uneven amounts, and keeps its order."""

import asyncio
import threading
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from random import Random
from urllib.parse import urlsplit


@dataclass
class Line:
    address: str = ""
    delay: tuple[float, float] = (0, 0)  # the least and the most seconds, each way


@contextmanager
def slow_line(server):
    line, rng, loop = Line(), Random(0), asyncio.new_event_loop()

    async def carry(reader, writer):
        on_the_way = asyncio.Queue()

        async def deliver():
            while True:
                due, data = await on_the_way.get()
                await asyncio.sleep(due - time.monotonic())
                if not data:
                    return writer.close()
                writer.write(data)

        delivering, data = asyncio.create_task(deliver()), True
        while data:
            try:
                data = await reader.read(2**16)
            except ConnectionError:
                data = b""
            on_the_way.put_nowait((time.monotonic() + rng.uniform(*line.delay), data))
        await delivering

    async def connect(reader, writer):
        with suppress(asyncio.CancelledError):
            far_reader, far_writer = await asyncio.open_connection("127.0.0.1", urlsplit(server).port)
            await asyncio.gather(carry(reader, far_writer), carry(far_reader, writer))

    async def close():
        listener.close()
        tasks = asyncio.all_tasks() - {asyncio.current_task()}
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)

    (thread := threading.Thread(target=loop.run_forever, daemon=True)).start()
    listener = asyncio.run_coroutine_threadsafe(asyncio.start_server(connect, "127.0.0.1", 0), loop).result()
    line.address = f"http://127.0.0.1:{listener.sockets[0].getsockname()[1]}"
    try:
        yield line
    finally:
        asyncio.run_coroutine_threadsafe(close(), loop).result()
        loop.call_soon_threadsafe(loop.stop)
        thread.join()
