export const SCHEME = 'fringeworks';

export const HOME_PAGE = `${SCHEME}://app/`;

export const isOurPage = (url: string | undefined): boolean => url?.startsWith(HOME_PAGE) ?? false;
