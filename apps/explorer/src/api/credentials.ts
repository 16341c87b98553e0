/** What the visitor shows to the server, and through it to the app. */
export interface Credentials {
  token: string;
  headerName: string;
  headerValue: string;
}

export const NO_CREDENTIALS: Credentials = { token: '', headerName: 'x-api-key', headerValue: '' };

export function headersOf({ token, headerName, headerValue }: Credentials): Record<string, string> {
  return {
    // A value that names its scheme, such as `Basic …`, goes as it is.
    ...(token && { authorization: token.includes(' ') ? token : `Bearer ${token}` }),
    ...(headerName && headerValue && { [headerName.toLowerCase()]: headerValue }),
  };
}
