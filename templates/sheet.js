// Keeps each explorer's frame as tall as what it shows.
for (const frame of document.querySelectorAll("iframe")) {
  const follow = () => {
    const body = frame.contentDocument?.body;
    if (body?.childElementCount) {
      new ResizeObserver(() => frame.setAttribute("height", String(body.offsetHeight + 2))).observe(body);
    }
  };
  frame.addEventListener("load", follow);
  follow();
}
