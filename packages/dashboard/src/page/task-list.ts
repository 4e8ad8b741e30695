import { breakdown } from '../breakdown.js';
import type { Task } from '../model.js';
import { plural } from '../wording.js';
import { button, element, panel, shortList } from './element.js';
import type { Placer } from './issue-row.js';
import type { Controls, Shown, View } from './view.js';

const FIRST_SHOWN = 3;

/** The tasks of `betterer next`, each counting only the issues that the filter leaves. */
export function taskList(controls: Controls, placer: Placer): View {
  const list = shortList('tasks', FIRST_SHOWN);
  const show = ({ report, filter }: Shown): void => {
    const counts = new Map(breakdown(report.issues, 'task').map(({ name, count }) => [name, count]));
    const countOf = ({ id }: Task): number => counts.get(id) ?? 0;
    // `next` ranks these by their count, which the filter changes. The others keep their order behind them.
    const gainOf = (task: Task): number => (/^(fix|cause)$/.test(task.kind) ? countOf(task) : 1);
    const tasks = report.tasks.filter(countOf).sort((a, b) => gainOf(b) - gainOf(a));
    list.fill(tasks, (task) => {
      const isChosen = filter.task?.includes(task.id) === true;
      const attributes = { class: 'chip', 'aria-pressed': String(isChosen), 'data-key': task.id };
      const clears = `Clears ${task.isEstimate ? 'an estimated ' : ''}${plural(countOf(task), 'issue')}`;
      return element('div', { class: 'task' }, [
        button(attributes, [clears], () => controls.narrow({ task: isChosen ? [] : [task.id] })),
        element('small', { class: 'muted' }, [task.test]),
        element('p', {}, [placer.draw(task)]),
        element(
          'p',
          {},
          task.message.split('`').map((part, at) => (at % 2 ? element('code', {}, [part]) : part)),
        ),
      ]);
    });
  };
  return { root: panel('What to fix next', [list.root]), show };
}
