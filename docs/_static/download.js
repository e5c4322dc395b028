/**
 * Under file:// a browser shows a notebook's JSON instead of saving it, and lets a page read no
 * file but a script. So the build puts each notebook in a script, which is saved from here.
 */
document.addEventListener("click", (event) => {
  const link = event.target instanceof Element && event.target.closest('a[href$=".ipynb"]');
  if (!(link instanceof HTMLAnchorElement) || link.protocol !== "file:") return;
  event.preventDefault();
  const script = Object.assign(document.createElement("script"), { src: `${link.href}.js` });
  script.addEventListener("load", async () => {
    const file = await (await fetch(script.dataset.url ?? "")).blob();
    const saving = { href: URL.createObjectURL(file), download: link.pathname.split("/").pop() };
    Object.assign(document.createElement("a"), saving).click();
    script.remove();
  });
  document.head.append(script);
});
