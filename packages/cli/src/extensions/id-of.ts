/** The ID that a path stands for: `email/sendMail` and `email/send-mail` are both `email.send_mail`. */
export function idOf(segments: readonly string[]): string {
  return segments
    .join('.')
    .normalize('NFD')
    .replace(/\p{Mark}/gu, '')
    .replace(/([a-z\d])([A-Z])|([A-Z])([A-Z][a-z])/g, '$1$3_$2$4')
    .replace(/[\s-]+/g, '_')
    .toLowerCase();
}
