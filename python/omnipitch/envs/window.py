"""A window for `render_mode="human"`. It uses pygame, as Gymnasium's own environments do."""

from typing import Any

from omnipitch.envs.picture import Picture


class Window:
    """Shows pictures, no faster than real time. It opens with the first."""

    def __init__(self, pictures_per_second: float) -> None:
        try:
            import pygame
        except ModuleNotFoundError:
            raise ImportError('render_mode="human" needs pygame: pip install pygame') from None
        self._pygame = pygame
        self._rate = pictures_per_second
        self._clock = pygame.time.Clock()
        self._is_open = False
        self._is_dismissed = False

    def show(self, picture: Picture) -> None:
        """Does nothing once the user has closed the window, so the run goes on at full speed."""
        pygame = self._pygame
        if self._is_dismissed:
            return
        height, width, _ = picture.shape
        screen = pygame.display.get_surface() if self._is_open else None
        if screen is None or screen.get_size() != (width, height):
            pygame.display.init()
            pygame.display.set_caption("omnipitch")
            screen = pygame.display.set_mode((width, height))
            self._is_open = True
        pygame.surfarray.blit_array(screen, picture.swapaxes(0, 1))
        pygame.display.flip()
        self._clock.tick(self._rate)
        if any(event.type == pygame.QUIT for event in pygame.event.get()):
            self._is_dismissed = True
            self.close()

    def close(self) -> None:
        if self._is_open:
            self._pygame.display.quit()
            self._is_open = False

    def __reduce__(self) -> tuple[Any, ...]:
        return Window, (self._rate,)
