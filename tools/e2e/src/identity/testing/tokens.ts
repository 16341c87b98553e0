import { constants, createHmac, sign } from 'node:crypto';

export const SECRET = 'a secret that only these tests know';

const encode = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');

/** Signed by hand, so that the library under test does not vouch for itself. */
export function token(claims = {}, { alg = 'HS256', key = SECRET, kid } = {}) {
  const content = `${encode({ alg, kid })}.${encode({ sub: 'ada', aud: 'shop', ...claims })}`;
  const hash = alg.startsWith('Ed') ? null : `sha${alg.slice(2)}`;
  if (alg === 'none') return `${content}.`;
  const pss = alg.startsWith('PS') && {
    padding: constants.RSA_PKCS1_PSS_PADDING,
    saltLength: constants.RSA_PSS_SALTLEN_DIGEST,
  };
  const signature = alg.startsWith('HS')
    ? createHmac(hash, key).update(content).digest()
    : sign(hash, Buffer.from(content), { key, dsaEncoding: 'ieee-p1363', ...pss });
  return `${content}.${signature.toString('base64url')}`;
}
