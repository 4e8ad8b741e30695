import { readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { withLock } from '@betterest/core';
import { absolutePath, digest, writeAtomically } from '@betterest/kit';
import { isObject, parseJson } from '@betterest/results';
import type { Answer, Caller } from './assistants.js';

/** An assistant that keeps editing and gets nowhere must be let go too. */
const MOST_BLOCKS = 5;
const POLL_MS = 100;
/** The time that the assistants are told to allow. A process with that number is by then another one. */
const MOST_WAIT_MS = 600_000;

interface State {
  /** The last stop, until a second call has been given its answer. */
  last?: { work: string; id: string | undefined; form: string; answer: Answer } | undefined;
  /** A digest of the last faults and the files that had them. */
  situation?: string | undefined;
  blocks?: number;
  /** The process that is measuring now. */
  busy?: { pid: number; since: number } | undefined;
}

/** What one session has been told. It is kept outside the project, which the hook leaves as it is. */
export class Session {
  private readonly path: string;
  private state: State = {};
  private isKept = true;

  /** `subject` stands for the ratchet and the tests that are asked for. */
  constructor(
    subject: string,
    private readonly caller: Caller,
  ) {
    this.path = absolutePath(tmpdir(), `betterest-hook-${digest(subject + caller.session)}.json`);
  }

  /**
   * Some assistants also run another's hooks, so one stop can call twice, in turn or at once. The second call gets
   * the first one's answer.
   */
  async answerOnce(work: string | undefined, find: () => Promise<Answer>): Promise<Answer> {
    const hasWaited = await this.takeTurn();
    const { stop: id, form } = this.caller;
    const { last } = this.state;
    const isSameStop = hasWaited || last?.form !== form || (id !== undefined && last.id === id);
    const known = last && last.work === work && isSameStop ? last.answer : undefined;
    const answer = known ?? (await find());
    const next = known || work === undefined ? undefined : { work, id, form, answer };
    this.save({ ...this.state, last: next, busy: undefined });
    return answer;
  }

  /** Whether blocking again would be a loop. `situation` stands for the faults and the files. */
  isLoop(situation: string): boolean {
    // Without a memory, only the assistant's own word can end a loop.
    if (!this.isKept) return this.caller.wasBlocked;
    const { blocks = 0 } = this.state;
    const now = digest(situation);
    if (this.state.situation === now) return true;
    this.state = { situation: now, blocks: blocks < MOST_BLOCKS ? blocks + 1 : 0 };
    return blocks >= MOST_BLOCKS;
  }

  forget(): void {
    this.state = {};
  }

  /** Whether another call was at work. */
  private async takeTurn(): Promise<boolean> {
    const claim = (): boolean => {
      this.state = this.read();
      if (isBusy(this.state)) return false;
      this.save({ ...this.state, busy: { pid: process.pid, since: Date.now() } });
      return true;
    };
    for (let hasWaited = false; ; hasWaited = true) {
      try {
        if (await withLock(this.path, claim)) return hasWaited;
      } catch {
        this.isKept = false;
        return hasWaited;
      }
      await setTimeout(POLL_MS);
    }
  }

  private save(state: State): void {
    try {
      writeAtomically(this.path, JSON.stringify(state), { flush: false });
    } catch {
      this.isKept = false;
    }
  }

  private read(): State {
    try {
      const state = parseJson(readFileSync(this.path, 'utf8'));
      return isObject(state) ? state : {};
    } catch {
      return {};
    }
  }
}

function isBusy({ busy }: State): boolean {
  try {
    return busy !== undefined && Date.now() - busy.since < MOST_WAIT_MS && process.kill(busy.pid, 0);
  } catch {
    return false;
  }
}
