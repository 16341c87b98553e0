const SECRET_PARTS =
  /passw(or)?d|passphrase|passcode|secret|token(?!i[sz])|(api|access|private|signing)key|auth(?!or(?!i[sz]))|credential|cookie|session|bearer|cardnumber/;

/** Too short to look for inside other words: `pin` is in `shipping`. */
const SECRET_WORDS = new Set(['pass', 'pwd', 'pin', 'otp', 'totp', 'jwt', 'cvv', 'cvc', 'ssn']);

const squeezed = (key: string): string => key.toLowerCase().replace(/[\s_.-]/g, '');

/** Tells by its name, however that is spelled, whether a field holds a secret. */
export function secretKeyTest(moreKeys: readonly string[] = []): (key: string) => boolean {
  const more = new Set(moreKeys.map(squeezed));
  return (key) =>
    SECRET_PARTS.test(squeezed(key)) ||
    more.has(squeezed(key)) ||
    key.split(/[^A-Za-z]+|(?<=[a-z])(?=[A-Z])/).some((word) => SECRET_WORDS.has(word.toLowerCase()));
}
