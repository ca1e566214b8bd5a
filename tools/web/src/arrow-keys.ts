// Moves the focus within a group of controls by the arrow keys, so that the group is one stop for Tab.

export function useArrowKeys(group: HTMLElement, selector: string): void {
  const members = [...group.querySelectorAll<HTMLElement>(selector)];
  const makeStop = (stop: unknown) =>
    members.forEach((member) => (member.tabIndex = member === stop ? 0 : -1));
  makeStop(members[0]);

  group.addEventListener("keydown", (event) => {
    const from = members.find((member) => member === event.target);
    if (!from || !event.key.startsWith("Arrow")) return;
    const forwards = event.key === "ArrowRight" || event.key === "ArrowDown";
    const index = members.indexOf(from);
    let onward = forwards ? members.slice(index + 1) : members.slice(0, index).reverse();
    if (event.key === "ArrowUp" || event.key === "ArrowDown") {
      const { top, left } = from.getBoundingClientRect();
      const rowOf = (member: HTMLElement) => member.getBoundingClientRect().top;
      const distance = (member: HTMLElement) =>
        Math.abs(member.getBoundingClientRect().left - left);
      const first = onward.find((member) => Math.abs(rowOf(member) - top) > from.offsetHeight / 2);
      onward = onward
        .filter((member) => first && rowOf(member) === rowOf(first))
        .sort((a, b) => distance(a) - distance(b));
    }
    event.preventDefault();
    event.stopPropagation();
    if (!onward[0]) return;
    makeStop(onward[0]);
    onward[0].focus();
  });
}
