import { expect, test } from "vitest";
import { ID_ALPHABET, isChallengeId, newChallengeId } from "../../src/challenges/ids.js";

const ids = Array.from({ length: 5000 }, newChallengeId);

test("an id has no vowel, no digit to stand for one, and no consonant of the usual rude skeletons", () => {
  expect(ID_ALPHABET).not.toMatch(/[aeiouyv\d]/);
  expect(ID_ALPHABET).not.toMatch(/[cfgjklnrstx]/);
  expect(new Set(ids.join(""))).toEqual(new Set(ID_ALPHABET));
});

test("no letter of an id follows itself", () => {
  expect(ids.filter((id) => /(.)\1/.test(id))).toEqual([]);
});

test("new ids and stored ones are both read", () => {
  expect([...ids, "23456789", "bcdfghjk", "mnpqrstv"].every(isChallengeId)).toBe(true);
  expect(["", "bdhmpqw", "bdhmpqwzb", "bdhmpqw\0"].some(isChallengeId)).toBe(false);
});
