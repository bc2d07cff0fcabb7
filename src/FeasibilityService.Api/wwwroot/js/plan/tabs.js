// The tabs of a plan. Only the open tab's panel follows the plan, so a hidden one costs the service nothing.

import { inAddress, planLink } from '../routes.js';

/** @import { Plan } from '../types.js' */
/** @typedef {{ update: (plan: Plan) => void, show?: (subject: any) => void }} Panel */

const STEPS = { ArrowLeft: -1, ArrowRight: 1 };

/**
 * @param {HTMLElement} list Each of its tabs has a panel's name as its value, and controls that panel's section.
 * @param {Record<string, Panel>} panels
 */
export function mountTabs(list, panels) {
  const tabs = [...list.querySelectorAll('button')];
  /** @type {Map<Panel, Plan>} What each panel was last drawn from. */
  const drawn = new Map();
  let plan;
  let open = tabs.find(tab => tab.value === inAddress('tab')) ?? tabs[0];

  function draw() {
    for (const tab of tabs) {
      tab.ariaSelected = String(tab === open);
      tab.tabIndex = tab === open ? 0 : -1;
      document.getElementById(tab.getAttribute('aria-controls')).hidden = tab !== open;
    }
    const panel = panels[open.value];
    if (drawn.get(panel) === plan) return;
    drawn.set(panel, plan);
    panel.update(plan);
  }

  function choose(tab) {
    open = tab;
    history.replaceState(null, '', planLink(plan.session.id, tab.value));
    draw();
    tab.focus();
  }

  tabs.forEach(tab => tab.addEventListener('click', () => choose(tab)));
  list.addEventListener('keydown', ({ key }) => {
    if (key in STEPS) choose(tabs.at((tabs.indexOf(open) + STEPS[key]) % tabs.length));
  });

  return {
    /** @param {Plan} next */
    update(next) {
      plan = next;
      draw();
    },

    show(name, subject) {
      choose(tabs.find(tab => tab.value === name));
      if (subject !== undefined) panels[name].show(subject);
      list.scrollIntoView({ block: 'start' });
    },
  };
}
