import { CallerShares } from './caller-shares';

const user = (id) => ({ identity: { id, type: 'user' } });
const bearer = (authorization, address = '192.0.2.1') => ({
  request: { address, headers: { authorization } },
});
const countTaken = (shares, callerAt) => {
  let count = 0;
  while (shares.take(callerAt(count))) count++;
  return count;
};

it.each([
  [1, 1],
  [10, 5],
  [1000, 100],
  [5000, 500],
])('of %d places, one identity gets %d, whatever it sends', (places, share) => {
  expect(countTaken(new CallerShares(places), (i) => ({ ...bearer(`${i}`), ...user('ann') }))).toBe(share);
});

it('tells callers behind one proxy apart by their credentials, and gives made-up ones half at most', () => {
  const shares = new CallerShares(1000);
  expect(countTaken(shares, () => bearer('ann'))).toBe(100);
  expect(countTaken(shares, (i) => bearer(`made up ${i}`))).toBe(400);
  expect(countTaken(shares, () => bearer('bob', '192.0.2.2'))).toBe(100);
});
